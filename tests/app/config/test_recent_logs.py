from pathlib import Path

import pytest

from qsopad.app.config.recent_logs import KEPT_LOGS, RecentLogs


def note(*names):
    recent = RecentLogs()
    for name in names:
        Path(name).touch()
        recent.note(Path(name))
    return listed(recent)


def listed(recent, open_now="new.fle"):
    return [log.name for log in recent.other_than(Path(open_now))]


def test_the_latest_log_comes_first_and_once():
    note("a.fle", "b.fle")
    assert note("./a.fle") == ["a.fle", "b.fle"]


def test_the_oldest_logs_go():
    names = [f"{number}.fle" for number in range(KEPT_LOGS + 2)]
    assert note(*names) == names[:1:-1]


def test_the_open_log_is_not_offered():
    note("a.fle", "b.fle")
    assert listed(RecentLogs(), open_now="b.fle") == ["a.fle"]


def test_a_log_on_a_removed_drive_is_offered_again_when_it_is_back():
    note("stick.fle")
    Path("stick.fle").unlink()
    assert note("a.fle") == ["a.fle"]
    Path("stick.fle").touch()
    assert listed(RecentLogs()) == ["a.fle", "stick.fle"]


@pytest.mark.parametrize(
    "content", [b"", b"\0\0\xff", b"[]", b'{"logs": [1]}', b'{"logs": 1}', b'{"logs": ["\\u0000"]}']
)
def test_a_damaged_list_starts_anew(home, content):
    (home / "state").mkdir(parents=True)
    (home / "state" / "recent.json").write_bytes(content)
    assert note("a.fle") == ["a.fle"]
