"""Country files that a user brings."""

import gzip
from datetime import date, datetime, timedelta, timezone
from pathlib import Path
from unittest import mock

import pytest

from qsopad.formats.qso.problem import InputError
from qsopad.parsers.callsign import load, loading, lookup

XML = Path(__file__).with_name("cty.xml").read_text()
OLD_FORM = (
    XML.replace("<clublog ", "<clublog xmlns='http://www.clublog.org/cty/v1.0' ")
    .replace(">true<", ">TRUE<")
    .replace("<adif>0<", "<adif>997<")
)
CSV = "DL,Germany,230,EU,14,28,51.00,-10.00,-1.0,DL DA(15)[29] =K1X<52.5/-13.4>{AF}~-2.0~ =VER20240102 =VERSION;\r\n"
DAT = """\
Germany: 14: 28: EU: 51.00: -10.00: -1.0: DL:
    DL,DA(15)[29],
    =K1X<52.5/-13.4>{AF}~-2.0~,=VER20240102;
"""

in_both_ad1c_forms = pytest.mark.parametrize("content", [CSV, DAT], ids=["csv", "dat"])


def data_of(content, cache=None):
    if isinstance(content, str):
        content = content.encode()
    Path("cty").write_bytes(content)
    return load("cty", cache)


@pytest.mark.parametrize("content", [XML, OLD_FORM, gzip.compress(XML.encode())], ids=["new", "old", "gzip"])
@pytest.mark.parametrize(
    ("call", "when", "number", "words"),
    [
        ("Y21AB", date(1990, 10, 2), 229, "until 1990-10-02; a deleted entity"),
        ("Y21AB", date(1990, 10, 3), 230, "prefix Y2 from 1990-10-03"),
        ("DL9BAD", date(2009, 1, 1), 230, "prefix DL"),
        ("DL9BAD", date(2011, 1, 1), 0, "invalid operation"),
        ("KH9/K1XX", datetime(2020, 5, 1, 13), 297, "listed call KH9/K1XX from 2020-05-01 13:00 until 2020-05-09"),
        ("KH9/K1XX", datetime(2020, 5, 1, 14, tzinfo=timezone(timedelta(hours=2))), 0, "Wake Island"),
        ("K1XX/KH9/P", date(2020, 5, 2), 297, "listed call"),
        ("KH9AB", date(1999, 1, 1), 297, "prefix KH9"),
        ("K1SAT", date(2020, 1, 1), 0, "listed call"),
    ],
)
def test_club_log_data_answers_for_the_day(content, call, when, number, words):
    answer = lookup(call, when, data_of(content))
    assert answer.dxcc == number
    assert words in answer.explain()
    assert "of 2024-01-01" in answer.explain()


@pytest.mark.parametrize(("year", "cq_zone"), [(2014, 3), (2016, 5)])
def test_a_zone_exception_holds_until_its_end(year, cq_zone):
    answer = lookup("K1ZZ", date(year, 1, 1), data_of(XML))
    assert (answer.cq_zone, answer.itu_zone) == (cq_zone, 8)


def test_club_log_data_takes_the_zones_of_us_call_areas_from_the_shipped_data():
    answer = lookup("K6ZZZ", date(2016, 1, 1), data_of(XML))
    assert (answer.cq_zone, answer.itu_zone) == (3, 6)


def test_club_log_counts_east_positive():
    assert lookup("DL1A", data=data_of(XML)).position == (51, 10)


@in_both_ad1c_forms
def test_an_ad1c_prefix_may_have_its_own_zones(content):
    answer = lookup("DA1A", data=data_of(content))
    assert (answer.dxcc, answer.cq_zone, answer.itu_zone, answer.position) == (230, 15, 29, (51, 10))


@in_both_ad1c_forms
def test_an_ad1c_call_may_have_its_own_continent_and_position(content):
    answer = lookup("K1X", data=data_of(content))
    assert (answer.continent, answer.position) == ("AF", (52.5, 13.4))


@in_both_ad1c_forms
def test_an_ad1c_call_is_no_prefix(content):
    assert lookup("K1XY", data=data_of(content)).dxcc == 0


@in_both_ad1c_forms
def test_ad1cs_version_entry_is_the_release_date_and_no_call(content):
    data = data_of(content)
    assert data.released == "2024-01-02"
    assert list(data.calls) == ["K1X"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (XML[:900], "the file ends here"),
        ('<!DOCTYPE clublog [<!ENTITY a "x">]>' + XML, "entities are not supported"),
        ("<html>Sorry</html>", "web page"),
        (CSV.replace("DA(15)", "DA(x)"), "line 1"),
        (DAT[:-5], "ends inside"),
        (gzip.compress(XML.encode())[:200], "cut off"),
        ("", "no prefixes"),
    ],
    ids=["cut xml", "xml entity", "web page", "bad zone", "cut dat", "cut gzip", "empty"],
)
def test_a_bad_file_gets_its_cause(content, words):
    with pytest.raises(InputError, match=words):
        data_of(content)


def test_data_that_unpacks_past_the_limit_is_refused():
    with pytest.raises(InputError, match="limit of 100 MB"):
        data_of(gzip.compress(bytes(10**6)) * 101)


def zone_through_the_cache(content):
    return lookup("DL1A", data=data_of(content, cache="cache")).cq_zone


def test_a_cached_file_is_compiled_only_once():
    with mock.patch.object(loading, "compile_data", wraps=loading.compile_data) as compile_data:
        assert zone_through_the_cache(CSV) == 14
        assert zone_through_the_cache(CSV) == 14
    assert compile_data.call_count == 1


def test_the_cache_is_renewed_when_the_file_changes():
    assert zone_through_the_cache(CSV) == 14
    assert zone_through_the_cache(CSV.replace(",14,", ",13,")) == 13
    assert len(list(Path("cache").iterdir())) == 1


def test_a_damaged_cache_is_not_believed():
    data_of(CSV, cache="cache")
    (copy,) = Path("cache").iterdir()
    assert b",14," in copy.read_bytes()
    copy.write_bytes(copy.read_bytes().replace(b",14,", b",12,"))
    assert zone_through_the_cache(CSV) == 14
