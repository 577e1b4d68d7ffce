"""A format that is added to the registry needs nothing else."""

from pathlib import Path

import pytest

from qsopad.app.convert import exporting, registry
from qsopad.app.convert.description import Format, Recognition, Target
from qsopad.app.convert.flag import Flag
from qsopad.app.document.saving.opening import open_log
from qsopad.app.reference.resources import Resources
from qsopad.formats.io.output import UNNAMED, Output
from qsopad.formats.qso.record import Log, Qso

BAND_FLAG = Flag("--list-band", "the band of a call list", metavar="BAND")


def read_list(request):
    _title, *calls = request.content.decode().splitlines()
    band = request.options.flags.get(BAND_FLAG, "20m")
    shared = {"QSO_DATE": "20240301", "TIME_ON": "1200", "BAND": band, "MODE": "CW"}
    return Log([Qso({"CALL": call, **shared}, line=number) for number, call in enumerate(calls, 2)])


def write_list(request):
    lines = ["CALL LIST", *(qso.fields["CALL"] for qso in request.log.qsos)]
    return Output(request.log, files={UNNAMED: "\n".join(lines).encode()})


CALL_LIST = Format(
    name="list",
    title="Call list",
    suffixes=(".lst",),
    recognition=Recognition(sign="^call list$"),
    read=read_list,
    read_flags=(BAND_FLAG,),
    target=Target("A list of calls", ".lst", write_list),
)
READ_ONLY = Format(name="heard", title="Heard list", read=read_list)


@pytest.fixture(autouse=True)
def added_formats(monkeypatch):
    built_in = registry.formats
    monkeypatch.setattr(registry, "formats", lambda uploads=(): [*built_in(uploads), CALL_LIST, READ_ONLY])


def test_it_is_detected_by_its_sign(export):
    assert export(["CALL LIST", "W1AW"], name="calls.txt").json[0]["CALL"] == "W1AW"


def test_it_is_detected_by_its_suffix(export):
    assert export(["Worked today", "W1AW"], name="calls.lst").json[0]["CALL"] == "W1AW"


def test_it_can_be_named_with_from(export):
    assert export(["Worked today", "W1AW"], "json", "--from", "list").json[0]["CALL"] == "W1AW"


def test_its_own_flag_reaches_its_reader(export):
    assert export(["CALL LIST", "W1AW"], "json", "--list-band", "40m").json[0]["BAND"] == "40m"


def test_it_can_be_exported_to(export):
    assert export("2024-03-01 20m cw 1200 w1aw", "list").out == "CALL LIST\nW1AW"


def test_the_export_dialog_is_given_its_title():
    assert exporting.targets(Resources())["list"].title == "A list of calls"


def test_a_format_without_a_writer_is_no_target():
    assert "heard" not in exporting.targets(Resources())


def test_the_help_names_it(run):
    assert "Call list" in " ".join(run("check", "--help").out.split())
    assert "list pota" in " ".join(run("export", "--help").out.split())


def test_the_editor_converts_it():
    Path("calls.lst").write_text("CALL LIST\nW1AW")
    assert open_log(Path("calls.lst"), Resources()).notice == "1 QSO from calls.lst are now in calls.fle."
