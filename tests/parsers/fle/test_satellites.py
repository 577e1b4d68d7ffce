"""`sat` gives what LoTW needs."""

from datetime import UTC, datetime

import pytest
from documents import opened, problems_by_line
from fle_logs import HEAD, column, qsos, read

from qsopad.app.document.changes.fixes import fixes_for
from qsopad.parsers.editing import Tuning


def test_a_satellite_holds_until_sat_ends_it():
    records = qsos("sat so-50", "1200 w1aw", "w2aw", "sat", "w3aw")
    assert column(records, "SAT_NAME") == ["SO-50", "SO-50", None]
    assert column(records, "PROP_MODE") == ["SAT", "SAT", None]


def test_a_name_is_spelt_as_lotw_spells_it():
    assert column(qsos("sat ARSENE", "1200 w1aw"), "SAT_NAME") == ["Arsene"]


def test_a_downlink_ends_with_its_satellite():
    records = qsos("sat so-50 436.795", "1200 w1aw", "sat ao-91 2m", "w2aw", "sat rs-44", "w3aw")
    assert column(records, "BAND_RX") == ["70cm", "2m", None]
    assert column(records, "FREQ_RX") == ["436.795", None, None]


def test_sat_leaves_another_path_alone():
    assert column(qsos("<prop_mode:ES>", "sat", "1200 w1aw"), "PROP_MODE") == ["ES"]


@pytest.mark.parametrize("line", ["sat 2024-03-02", "Sat 2 March", "sat 2m", "sat fm", "sat so 50", "sat so-50 2m fm"])
def test_what_is_no_satellite_or_downlink_is_an_error(line):
    assert [problem.code for problem in read(line).problems] == ["bad-setting"]


def test_a_name_that_lotw_lacks_gets_one_warning_and_is_fixed_on_its_own_line():
    document = opened(*HEAD, "sat iss 70cm # a high pass", "1200 w1aw", "w2aw")
    ((index, problem),) = problems_by_line(document)
    assert fixes_for(document, index, problem)[0].change == (3, 4, ["sat ariss 70cm # a high pass"])


def test_the_radios_split_overrules_the_typed_downlink():
    document = opened(*HEAD, "sat so-50 436.795", "w1aw")
    tuning = Tuning("145.85", "FM", receive_frequency="436.805")
    stamped = document.editing.stamp(4, ["w1aw"], datetime(2024, 3, 1, 12, tzinfo=UTC), tuning)
    (fields,) = qsos("sat so-50 436.795", *stamped)
    assert [fields[name] for name in ("BAND", "BAND_RX", "FREQ_RX", "SAT_NAME")] == ["2m", "70cm", "436.805", "SO-50"]


def test_converted_shorthand_has_sat_lines(export):
    lines = [*HEAD, "sat so-50 70cm", "1200 w1aw", "sat", "w2aw"]
    written = export(export(lines, "adi").out, "fle", name="log.adi").out
    assert "\nsat so-50\n" in written and "\nsat\n" in written
    assert export(written).json == export(lines).json


def test_a_satellite_after_the_call_is_an_error_that_says_what_to_type():
    (problem,) = read("1200 w1aw so-50").problems
    assert problem.error and '"sat so-50"' in problem.message
