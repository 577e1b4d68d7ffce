"""A call that is one slip from a known one gets a hint."""

import pytest
from documents import opened

from qsopad.app.document.views.near_calls import near_call_hint

HEAD = ["mycall k1abc", "date 2025-10-01", "20m cw", "1200 dl1abc"]


@pytest.fixture
def check_partial(home):
    (home / "data").mkdir(parents=True)
    (home / "data" / "MASTER.SCP").write_text("# list\n!!Order\nK5ZD\nK5ZZ\n")


def hint_for(call):
    return near_call_hint(opened(*HEAD, call), len(HEAD))


def test_there_is_no_hint_without_super_check_partial():
    assert hint_for("dl1acb") is None


def test_a_slip_from_a_logged_call_is_hinted_at_with_its_ending_kept(check_partial):
    assert hint_for("dl1acb/p").suggestions == ("DL1ABC/P",)


def test_a_slip_from_listed_calls_is_hinted_at(check_partial):
    assert hint_for("k5zs").suggestions == ("K5ZD", "K5ZZ")


@pytest.mark.parametrize("call", ["k5zd", "ja1xyz"])
def test_a_listed_call_or_one_unlike_any_gets_no_hint(check_partial, call):
    assert hint_for(call) is None
