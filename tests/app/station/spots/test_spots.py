"""Reading the services' replies, and fetching them."""

import time
from datetime import timedelta

import pytest
from made_up_spots import NOW, pota_row, reply, serving, wwff_row

from qsopad.app.station.spots import feeds
from qsopad.app.station.spots.feeds import Feed, Service
from qsopad.app.station.spots.spot import Spot, read_pota, read_wwff
from qsopad.formats.qso.problem import InputError


def test_a_pota_spot_is_read():
    spots = read_pota(reply(pota_row("k2abc", kilohertz="14062.5", comments="QRV")))
    then = NOW - timedelta(minutes=2)
    assert spots == [Spot("pota", "K2ABC", "US-0045", 14_062_500, "CW", then, "Heron Marsh", "N1XYZ", "QRV")]


def test_a_wwff_spot_is_read():
    spots = read_wwff(reply(wwff_row(kilohertz=10118.5, mode="ft4")))
    then = NOW - timedelta(minutes=5)
    assert spots == [Spot("wwff", "DL1ABC/P", "DLFF-0002", 10_118_500, "FT4", then, "Stiller Wald")]


def test_only_the_newest_spot_of_an_activation_is_kept():
    rows = [wwff_row(kilohertz=kilohertz, minutes_ago=age) for kilohertz, age in [(7144, 9), (14244, 1), (21244, 5)]]
    assert [spot.band for spot in read_wwff(reply(*rows))] == ["20m"]


@pytest.mark.parametrize("content", [b"null", b"[]", reply(pota_row(invalid=True))])
def test_a_reply_may_have_no_spots(content):
    assert read_pota(content) == []


@pytest.mark.parametrize(
    "row",
    [
        None,
        pota_row(call="K2ABC\nmycall n0one"),
        pota_row(call="40M"),
        pota_row(call="FT8"),
        pota_row(call=["K2ABC"]),
        pota_row(reference="US-0045 delete"),
        pota_row(reference="US-٠٠٤٥"),
        pota_row(kilohertz="7032\nT 1"),
        pota_row(kilohertz="9000"),
        pota_row(kilohertz=float("nan")),
        pota_row(spotTime="0001-01-01T00:00:00+14:00"),
        pota_row(spotTime=None),
    ],
)
def test_an_odd_row_costs_only_itself(row):
    assert [spot.call for spot in read_pota(reply(row, pota_row("W3ABC")))] == ["W3ABC"]


def test_an_unknown_mode_and_control_characters_are_left_out():
    (spot,) = read_pota(reply(pota_row(mode="CW 0\nT 1", comments="a\x1b[2J\nb")))
    assert (spot.mode, spot.comment) == ("", "a [2J b")


@pytest.mark.parametrize(
    "content",
    [b"", b"<html>Sign in</html>", b"{}", b"[" * 100_000, b"[{}]", reply(*[pota_row()] * 2001)],
    ids=["empty", "page", "object", "deep", "other layout", "too many"],
)
def test_what_is_no_list_of_spots_is_refused(content):
    with pytest.raises(InputError):
        read_pota(content)


class Clock:
    seconds = 0

    def __call__(self):
        return self.seconds


@pytest.fixture
def server():
    with serving() as server:
        yield server


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def feed(server, clock):
    return Feed(Service("POTA", f"{server.url}/pota", read_pota), clock)


def refresh(feed):
    feed.refresh()
    while feed.is_fetching:
        time.sleep(0.005)


def requests_after(seconds, feed, server, clock):
    clock.seconds = seconds
    refresh(feed)
    return len(server.requests)


def test_a_service_is_asked_at_most_once_a_minute(feed, server, clock):
    assert [requests_after(seconds, feed, server, clock) for seconds in (0, 1, 59, 60, 61)] == [1, 1, 1, 2, 2]


def test_a_request_names_the_program(feed, server):
    refresh(feed)
    assert server.last_headers["User-Agent"].startswith("qsopad/")


def test_a_server_that_asks_for_a_longer_pause_gets_it(feed, server, clock):
    server.status = 429
    server.headers = {"Retry-After": "300"}
    assert [requests_after(seconds, feed, server, clock) for seconds in (0, 299, 300)] == [1, 1, 2]


@pytest.mark.parametrize(
    ("status", "headers", "content", "notice"),
    [
        (503, {}, b"", "the server answered 503"),
        (302, {"Location": "/wwff"}, b"", "the server answered 302"),
        (200, {}, b"<html>", "the reply is not a list of spots"),
        (200, {}, b" " * 1_000_001, "the reply is larger than 1 MB"),
        (200, {"Content-Length": 99}, b"[", "the reply was interrupted"),
    ],
    ids=["error", "redirection", "page", "oversized", "cut off"],
)
def test_a_failure_gives_a_notice_and_leaves_the_last_spots(feed, server, clock, status, headers, content, notice):
    refresh(feed)
    server.status = status
    server.headers = headers
    server.replies["/pota"] = content
    assert requests_after(60, feed, server, clock) == 2
    assert (feed.notice, len(feed.spots)) == (notice, 1)


def test_no_connection_is_a_notice(feed, server):
    server.stop()
    refresh(feed)
    assert feed.notice == "no connection"


def test_a_silent_server_is_given_up(feed, server, monkeypatch):
    monkeypatch.setattr(feeds, "TIMEOUT_SECONDS", 0.3)
    server.may_answer.clear()
    refresh(feed)
    assert feed.notice == "the server did not answer in time"


def test_a_good_reply_ends_the_notice(feed, server, clock):
    server.status = 500
    refresh(feed)
    server.status = 200
    requests_after(60, feed, server, clock)
    assert feed.notice == ""
