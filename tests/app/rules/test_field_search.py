import pytest

from qsopad.app.rules.field_names import title_of
from qsopad.app.rules.field_search import field_named, matching, word_for
from qsopad.formats.adif.tables import FIELDS
from qsopad.formats.qso.problem import InputError
from qsopad.parsers.fle.reading.field_keywords import FIELD_KEYWORDS


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        *[("park", "POTA_REF"), ("my park", "MY_POTA_REF"), ("mypota", "MY_POTA_REF"), ("power", "TX_PWR")],
        *[("locator", "GRIDSQUARE"), ("mycall", "STATION_CALLSIGN"), ("op", "OPERATOR"), ("tx pwr", "TX_PWR")],
        *[("mywwbota", "APP_QSOPAD_MY_WWBOTA_REF"), ("myiota", "MY_IOTA"), ("app_me_wind", "APP_ME_WIND")],
        *[("sent", "RST_SENT"), ("Leistung", "TX_PWR"), ("serial received", "SRX")],
    ],
)
def test_a_field_has_many_names_and_the_list_starts_with_the_one_meant(typed, name):
    assert field_named(typed) == name
    assert matching(typed)[0] == name


def test_every_field_is_found_by_its_title_and_by_its_keyword():
    for name in FIELDS:
        assert field_named(title_of(name)) == name
        assert field_named(word_for(name)) == name
    for keyword, each in FIELD_KEYWORDS.items():
        assert field_named(keyword) == each.name


def test_the_logs_own_field_beats_an_everyday_word():
    assert field_named("power", ["Power"]) == "Power"


@pytest.mark.parametrize(
    ("typed", "names"),
    [("park", ["POTA_REF", "MY_POTA_REF"]), ("report", ["RST_SENT", "RST_RCVD"]), ("mypo", ["TX_PWR", "MY_POTA_REF"])],
)
def test_a_word_lists_the_fields_that_it_may_mean(typed, names):
    assert matching(typed)[:2] == names


@pytest.mark.parametrize(("typed", "hint"), [("bnad", "band"), ("mypark1", "mypark"), ("rst", "reportsent or reportr")])
def test_a_slip_is_refused_with_what_may_be_meant(typed, hint):
    with pytest.raises(InputError, match=f"Did you mean {hint}"):
        field_named(typed)
