from pathlib import Path
from types import SimpleNamespace

from qsopad.app.station.radio.rig import Reading

HEAD = "mycall oz1xyz\nmygrid jo55ww\ncontest iaru-r1-vhf\nexchange on\ndate 2025-03-01\n2m ssb\n"
QSO = "1500 dl1abc .12.jo62qm\n"


async def test_the_preview_has_the_kilometres_and_the_bearing_even_on_a_small_screen(edit):
    async with edit(HEAD, size=(80, 24)) as user:
        await user.type("1500 dl1abc 59 12 jo62qm\n")
        assert user.text.endswith(QSO)
        assert "392 165°" in user.row("DL1ABC")


async def test_the_summary_has_the_best_distance_and_the_squares(edit):
    async with edit(f"{HEAD}{QSO}oz1abc .1.jo65fr\n70cm oz1abc .2.jo65fr\n") as user:
        await user.press("f5")
        await user.sees("DL1ABC, 392 km to JO62QM", "2 squares (2 on 2m, 1 on 70cm): JO62 JO65")


async def test_export_asks_for_the_header_and_keeps_it_in_the_log(edit, configure):
    configure("settings.toml", '[cabrillo]\nname = "Jan #2"')
    async with edit(HEAD + QSO) as user:
        await user.press("f9")
        await user.sees("EDI, a European")
        await user.press("enter")
        await user.sees("EDI header")
        await user.type("SINGLE\n")
        await user.until(lambda: "edi psect" in user.text)
        assert "exchange on\nedi psect SINGLE\nedi rcall OZ1XYZ\nedi rname <Jan #2>\ndate" in user.text
        await user.sees("Enter writes OZ1XYZ_145MHz.edi", "Claim, 145 MHz 393", "Section        SINGLE")
        await user.press("enter")
        await user.sees("Written")
    assert "RName=Jan #2" in Path("OZ1XYZ_145MHz.edi").read_text()


def test_the_form_changes_a_line_where_it_stands(document):
    log = document("edi spowe 5\nedi 2m spowe 1\nedi sante yagi\nmycall oz1xyz")
    lines = log.editing.contests.set_edi_header({"SPowe": "10", "SAnte": ""})
    assert lines == ["edi spowe 10", "edi 2m spowe 1", "mycall oz1xyz"]


def test_the_form_leaves_an_earlier_contests_header_alone(document):
    log = document("contest nac\nedi spowe 5\nedi sante yagi\ncontest iaru-r1-vhf")
    assert log.editing.contests.set_edi_header({"SPowe": "10", "SAnte": ""}) == [
        *log.lines,
        "edi spowe 10",
        "edi sante",
    ]


async def test_edi_is_still_a_name_after_a_call(edit):
    async with edit("2025-03-01 2m ssb\n") as user:
        await user.type("1500 oe1abc edi\n")
        assert "oe1abc @Edi" in user.text


async def test_the_serial_to_send_is_that_of_the_radios_band(edit):
    async with edit(f"{HEAD}{QSO}oz1abc .1.jo65fr\n", live=True) as user:
        user.app.session.live.rig = SimpleNamespace(reading=Reading("432.200", "USB", "432.200"), close=lambda: None)
        for character in "sm7abc 4 jo76dj":
            await user.type(character)
            assert "Send 1 JO55WW" in user.screen


def test_the_form_keeps_the_remarks_on_the_lines_that_it_changes(document):
    log = document("edi spowe 5 # the old PA\nedi sante yagi # borrowed")
    assert log.editing.contests.set_edi_header({"SPowe": "10", "SAnte": ""}) == [
        "edi spowe 10 # the old PA",
        "# borrowed",
    ]
