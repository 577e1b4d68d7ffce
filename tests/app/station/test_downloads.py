import gzip
import hashlib
import http.server
import io
import json
import logging
import threading
import zipfile
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from made_up_lists import PARKS, RESERVES, SUMMITS

from qsopad.app.station import downloads
from qsopad.parsers.callsign import packing

KEY = "s3cret"
NUMBERS = range(1, 341)


def csv_row(number):
    release = " =VER20990101" if number == 1 else ""
    return f"P{number},Land {number},{number},EU,14,28,1,1,0,Q{number}{release};\n"


def dat_entry(number):
    calls = ",=Q1ZZ(3),=VER20990101" if number == 1 else ""
    return f"Land {number}: 14: 28: EU: 1: 1: 0: P{number}:\n    Q{number}{calls};\n"


# Q1A is in entity 1 by the CSV and the DAT, and in entity 7 by Club Log's XML. Only the DAT gives Q1ZZ its own zone.
CSV = "".join(map(csv_row, NUMBERS)).encode()
DAT = "".join(map(dat_entry, NUMBERS)).encode()
ENTITIES = "".join(f"<entity><adif>{number}</adif><name>L</name></entity>" for number in NUMBERS)
PREFIXES = "<prefix><call>Q1</call><adif>7</adif></prefix>"
XML = gzip.compress(f"<clublog date='2099-01-01'><e>{ENTITIES}</e><p>{PREFIXES}</p></clublog>".encode())
GOOD = {"/cty": CSV, "/scp": b"# list\nK5ZD\n", "/club": XML}
LISTS = {"/pota": PARKS.encode(), "/sota": SUMMITS.encode(), "/wwff": RESERVES.encode()}


class Handler(http.server.BaseHTTPRequestHandler):
    """Gives the server's answer for a path: a file's bytes, a status code, "silence", or a file that is "cut"."""

    def do_GET(self):
        self.server.asked.append(self.path)
        answer = self.server.answers[urlsplit(self.path).path]
        if answer == "silence":
            self.server.ended.wait()
        elif answer == "cut":
            self.reply(200, CSV, missing_bytes=99)
        elif isinstance(answer, int):
            self.reply(answer)
        elif self.headers["If-None-Match"] == etag(answer):
            self.reply(304)
        else:
            self.reply(200, answer)

    def reply(self, code, body=b"", missing_bytes=0):
        self.send_response(code)
        self.send_header("ETag", etag(body))
        self.send_header("Content-Length", str(len(body) + missing_bytes))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def etag(content):
    return f'"{hash(content)}"'


@pytest.fixture
def server(configure, monkeypatch):
    """Serve the three files on the loopback address, and point the settings there."""
    for name in ("http_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answers = GOOD | LISTS
        server.asked = []
        server.ended = threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        settings = [
            f'club_log_key = "{KEY}"',
            f'big_cty_url = "{server.url}/cty"',
            f'check_partial_url = "{server.url}/scp"',
            f'club_log_url = "{server.url}/club"',
            *(f'{name}_list_url = "{server.url}/{name}"' for name in ("pota", "sota", "wwff")),
        ]
        configure("settings.toml", "\n".join(settings))
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.ended.set()
        server.shutdown()


def entity(run):
    return run("lookup", "Q1A", "--json").json[0]["dxcc"]


def test_an_update_is_installed_and_used(server, run):
    result = run("update")
    assert result.code == 0
    assert result.out.count("installed") == 3
    assert entity(run) == 7


def test_what_has_not_changed_is_not_fetched_again(server, run):
    run("update")
    assert run("update").out.count("already up to date") == 3
    assert entity(run) == 7


def test_the_key_is_sent_but_never_shown_or_logged(server, run, caplog):
    caplog.set_level(logging.DEBUG)
    result = run("update")
    assert f"/club?api={KEY}" in server.asked
    assert KEY not in result.out + result.err + caplog.text


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (500, "500"),
        ("cut", "complete message"),
        (b"<html>Sorry</html>", "web page"),
        (CSV[: CSV.index(b"P100,")], "incomplete"),
        ("silence", "did not answer"),
        (gzip.compress(bytes(10**6)) * 101, "limit of 100 MB"),
    ],
    ids=["refusal", "cut off", "page", "short", "silence", "huge"],
)
def test_a_failure_leaves_everything_working(server, run, home, monkeypatch, answer, words):
    run("update")
    monkeypatch.setattr(downloads, "TIMEOUT_SECONDS", 0.3 if answer == "silence" else 20)
    server.answers["/cty"] = answer
    result = run("update")
    assert result.code == 1
    assert (home / "data" / "cty.csv").read_bytes() == CSV
    assert entity(run) == 7
    assert words in result.err


def times_asked(server):
    return len([path for path in server.asked if "club" in path])


@pytest.fixture
def clock(monkeypatch):
    def set_to(hour, minute):
        monkeypatch.setattr(downloads, "_now", lambda: datetime(2024, 3, 1, hour, minute, 10, tzinfo=UTC))

    set_to(12, 0)
    return set_to


def test_after_club_logs_refusal_nothing_is_asked_for_an_hour(server, run, home, clock):
    server.answers["/club"] = 403
    first = run("update")
    clock(12, 59)
    second = run("update")
    for result in (first, second):
        assert result.code == 1
        assert KEY not in result.out + result.err
        assert "blocked for an hour" in result.err
        assert "try again from 13:01 UTC" in result.err
    assert times_asked(server) == 1
    assert entity(run) == 1
    assert KEY not in (home / "data" / "downloads.json").read_text()


@pytest.mark.parametrize("hour", [13, 11], ids=["an hour later", "with the clock set back"])
def test_a_refused_key_can_be_tried_again(server, run, clock, hour):
    server.answers["/club"] = 403
    run("update")
    server.answers["/club"] = XML
    clock(hour, 0)
    assert run("update").code == 0
    assert entity(run) == 7


def test_a_second_refusal_starts_another_hour(server, run, clock):
    server.answers["/club"] = 403
    for hour, minute in ((12, 0), (13, 30), (14, 0)):
        clock(hour, minute)
        result = run("update")
    assert times_asked(server) == 2
    assert "from 14:31 UTC" in result.err


def test_a_changed_key_is_tried_at_once(server, run, home):
    server.answers["/club"] = 403
    run("update")
    file = home / "config" / "settings.toml"
    file.write_text(file.read_text().replace(KEY, "another"))
    run("update")
    assert times_asked(server) == 2


def test_what_the_first_release_remembered_is_still_read(server, run, home):
    def identity(text):
        return hashlib.sha256(text.encode()).hexdigest()

    (home / "data").mkdir()
    (home / "data" / "cty.csv").write_bytes(CSV)
    memory = {
        "cty.csv": {
            "source": identity(f"{server.url}/cty "),
            "If-None-Match": etag(CSV),
            "If-Modified-Since": "",
        },
        "cty.xml.gz": {"refused": identity(f"{server.url}/club {KEY}")},
    }
    (home / "data" / "downloads.json").write_text(json.dumps(memory))
    result = run("update")
    assert result.code == 0
    assert "Big CTY: already up to date" in result.out
    assert entity(run) == 7


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


RELEASE = zipped({"README.TXT": "Big CTY", "cty.csv": CSV, "cty.dat": DAT, "cty_wt.dat": "another program's"})


def zone(run, *options):
    return run("lookup", "Q1ZZ", "--json", *options).json[0]["cq_zone"]


@pytest.mark.parametrize("release", [RELEASE, gzip.compress(RELEASE)], ids=["zip", "gzipped by the server"])
def test_a_downloaded_zip_gives_the_zones_of_cty_dat_and_replaces_the_csv(server, run, home, release):
    server.answers["/club"] = 500
    run("update")
    server.answers["/cty"] = release
    run("update")
    assert zone(run) == 3
    assert entity(run) == 1
    assert not (home / "data" / "cty.csv").exists()
    assert "Big CTY: already up to date" in run("update").out


def test_big_cty_as_csv_is_installed_with_a_word_on_its_zones(server, run):
    server.answers["/club"] = 500
    assert "cty.dat and zip also have" in run("update").out
    assert zone(run) == 14


def test_a_zip_can_be_named_for_one_command(run):
    Path("bigcty.zip").write_bytes(RELEASE)
    assert zone(run, "--cty", "bigcty.zip") == 3


def test_a_zip_can_be_brought_by_hand(run):
    Path("bigcty.zip").write_bytes(RELEASE)
    assert run("update", "--from", "bigcty.zip").code == 0
    assert zone(run) == 3


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: RELEASE[:-40], "damaged or cut off"),
        (lambda: zipped({"a.txt": "a", "b.txt": "b"}), "contains no cty.dat"),
        (lambda: zipped({"cty.dat": bytes(6000), "cty.csv": bytes(6000)}), "larger than the limit"),
    ],
    ids=["cut off", "other files", "too large"],
)
def test_a_bad_zip_is_refused(run, monkeypatch, content, words):
    monkeypatch.setattr(packing, "COUNTRY_DATA_BYTES", 10_000)
    Path("bad.zip").write_bytes(content())
    for result in (run("update", "--from", "bad.zip"), run("lookup", "W1AW", "--cty", "bad.zip")):
        assert result.code == 2
        assert "bad.zip" in result.err
        assert words in result.err


def test_a_proxy_is_honoured(server, run, monkeypatch):
    monkeypatch.setenv("http_proxy", server.url)
    assert run("update").code == 0
    assert server.asked[0] == f"{server.url}/cty"


def test_a_file_brought_by_hand_is_told_by_its_content(run, home):
    for content in GOOD.values():
        Path("download").write_bytes(content)
        assert run("update", "--from", "download").code == 0
    installed = {path.name for path in (home / "data").iterdir()}
    assert installed == {"MASTER.SCP", "cty.csv", "cty.xml.gz", "downloads.json"}


def test_a_file_that_is_no_data_is_refused_and_replaces_nothing(run, home):
    Path("download").write_bytes(GOOD["/scp"])
    run("update", "--from", "download")
    Path("download").write_text("a letter\nto a friend")
    assert run("update", "--from", "download").code == 2
    assert (home / "data" / "MASTER.SCP").read_bytes() == GOOD["/scp"]


def test_damaged_data_gives_way_to_the_shipped(run, configure):
    configure("mine.csv", "rubbish")
    configure("settings.toml", 'cty = "mine.csv"')
    result = run("lookup", "DL1ABC", "--json")
    assert result.json[0]["dxcc"] == 230
    assert "mine.csv: line 1" in result.err


def test_no_list_is_fetched_until_it_is_chosen(server, run):
    assert "update --lists" in run("update").out
    assert LISTS.keys().isdisjoint(server.asked)


def test_only_the_named_lists_are_fetched(server, run):
    assert run("update", "--lists", "pota", "WWFF").out.count("installed") == 2
    assert server.asked == ["/pota", "/wwff"]


def test_a_list_that_was_fetched_is_kept_current(server, run):
    run("update", "--lists", "sota")
    assert "SOTA's list: already up to date" in run("update").out


def test_the_setting_chooses_the_lists_of_every_update(server, run, home):
    run("update", "--lists", "sota")
    with (home / "config" / "settings.toml").open("a") as file:
        file.write('\nlists = ["wwff"]')
    said = run("update").out
    assert "WWFF's list: installed" in said and "SOTA" not in said


def test_a_damaged_list_is_fetched_again_though_the_server_has_nothing_newer(server, run, home):
    run("update", "--lists", "pota")
    (home / "data" / "pota-list-1.sqlite").write_bytes(b"damaged")
    assert "installed 6" in run("update", "--lists", "pota").out


@pytest.mark.parametrize(
    "answer",
    [500, b"<html>Sign in</html>", SUMMITS.encode(), "\n".join(PARKS.splitlines()[:2]).encode()],
    ids=["error", "web page", "another list", "far shorter"],
)
def test_a_bad_answer_leaves_the_old_list(server, run, answer):
    run("update", "--lists", "pota")
    server.answers["/pota"] = answer
    result = run("update", "--lists", "pota")
    assert result.code == 1 and "nothing was changed" in result.err
    assert "Heron Marsh" in run("lookup", "us-0045").out
