import pytest

from qsopad.formats.qso import geo


def test_a_grid_stands_for_the_middle_of_its_square():
    assert geo.grid_centre("JO50") == pytest.approx((50.5, 11))


def test_a_quarter_of_the_equator_runs_due_east():
    assert geo.path((0, 0), (0, 90)) == pytest.approx((10007.5, 90), abs=0.1)


def test_the_path_from_connecticut_to_london_starts_north_east():
    assert geo.path(geo.grid_centre("FN31pr"), geo.grid_centre("IO91wm")) == pytest.approx((5415, 52), abs=2)


@pytest.mark.parametrize("grid", ["FN31pr", "AA00aa", "RR99xx", "JJ00aa"])
def test_the_middle_of_a_grid_is_in_that_grid(grid):
    assert geo.grid_at(geo.grid_centre(grid)) == grid


def test_a_bearing_just_west_of_north_is_shown_as_zero():
    assert geo.Route(kilometres=1234.4, bearing=359.7).in_words() == "1,234 km 0°"
