from datetime import UTC, datetime

import pytest
from documents import opened

from qsopad.app.editor.features.spots.marked_spots import Marker, SpotMark
from qsopad.app.station.spots.spot import Spot

NOW = datetime(2024, 3, 1, 13, 0, tzinfo=UTC)
SPOT = Spot("pota", "K2ABC", "US-0045", 14_062_000, "CW", NOW)
WORKED = ("mycall k1abc", "mypota us-0001", "date 2024-03-01", "20m cw", "1200 k2abc us-0045")


def test_a_spot_that_is_in_the_log_is_worked():
    assert Marker(opened(*WORKED, "")).mark(SPOT, NOW) is SpotMark.WORKED


@pytest.mark.parametrize("change", ["mypota us-0002", "mycall n1xyz", "mysota w1/ha-001", "mywwff kff-0001"])
def test_a_spot_can_be_worked_again_from_another_place_or_under_another_call(change):
    assert Marker(opened(*WORKED, change, "")).mark(SPOT, NOW) is SpotMark.NONE
