"""When interpolation is offered."""

import pytest
from documents import opened, problems_in
from fle_logs import HEAD

from qsopad.app.document.live.shared_times import shared_time_note

PAPER_LOG = ["1200 w1aw", "w2aw", "w3aw", "1210 w4aw"]


def notes(*lines):
    document = opened(*HEAD, *lines)
    assert problems_in(document) == []
    return [shared_time_note(document, index) for index in range(len(HEAD), len(document.lines))]


def test_it_is_offered_from_the_third_qso_that_shares_a_time_to_the_next_typed_time():
    assert notes(*PAPER_LOG, "w5aw") == ["", "", "3 QSOs share 12:00", "3 QSOs share 12:00", ""]


@pytest.mark.parametrize("first", ["interpolate on", "interpolate off", "# Converted from log.adi"])
def test_it_is_not_offered_where_that_is_decided_or_the_log_was_converted(first):
    assert not any(notes(first, *PAPER_LOG))


def test_qsos_that_each_have_the_same_timestamp_share_none():
    assert not any(notes("1200 w1aw", "1200 w2aw", "1200 w3aw", "1200 w4aw"))


def test_the_settings_can_switch_it_off(configure):
    configure("settings.toml", 'ignore = ["shared-time"]')
    assert not any(notes(*PAPER_LOG))
