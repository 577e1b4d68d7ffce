import socket
from pathlib import Path
from unittest import mock

import pytest
from wsjtx_datagrams import free_port, logged, send

from qsopad.app.config.settings import Address
from qsopad.app.editor.app import Editor
from qsopad.parsers import fle

LOG = "mycall k1abc\nmypota us-0001\n2024-03-01 20m cw\n1200 k9zz\n"


@pytest.fixture
def address(configure):
    port = free_port()
    configure("settings.toml", f'wsjtx = "{port}"')
    return Address("127.0.0.1", port)


async def listen(user):
    await user.command("Take QSOs from WSJT-X")
    await user.until(lambda: user.app.session.wsjtx != "off")


def calls_and_modes(user):
    return [(qso.fields["CALL"], qso.fields["MODE"]) for qso in user.app.session.document.finish().qsos()]


async def test_a_qso_is_added_once_and_saved(edit, address):
    async with edit(LOG) as user:
        await listen(user)
        for datagram in (b"noise", logged(), logged(), logged(call="W2AW")):
            send(datagram, address)
        await user.sees("Added W2AW from WSJT-X")
        assert calls_and_modes(user) == [("K9ZZ", "CW"), ("W1AW", "FT8"), ("W2AW", "FT8")]
        await user.until(lambda: "w2aw" in Path("log.fle").read_text())


@pytest.mark.parametrize(("text", "typed"), [(LOG, "n0a"), ("", "40m cw n0a")], ids=["log", "first line"])
async def test_a_line_that_is_being_typed_goes_on_and_gets_its_time(edit, address, text, typed):
    async with edit(text, live=True) as user:
        await listen(user)
        await user.type(typed)
        send(logged(), address)
        await user.sees("Added W1AW")
        await user.type("b ks\n")
        last = user.app.session.document.finish().qsos()[-1].fields
        assert (last["CALL"], last["MODE"], last["TIME_ON"], last["STATE"]) == ("N0AB", "CW", "1243", "KS")


async def test_a_correction_above_keeps_its_cursor(edit, address):
    async with edit(LOG.strip(), line=4) as user:
        await listen(user)
        send(logged(), address)
        await user.sees("Added W1AW")
        await user.type("z")
        assert calls_and_modes(user) == [("K9ZZZ", "CW"), ("W1AW", "FT8")]


async def test_a_qso_waits_for_a_dialog_but_is_saved_at_once(edit, address):
    async with edit(LOG) as user:
        await listen(user)
        await user.press("ctrl+p")
        send(logged(), address)
        await user.until(lambda: "w1aw" in Path("log.fle").read_text())
        assert "w1aw" not in user.text
        await user.press("escape")
        await user.sees("Added W1AW")
    assert Path("log.fle").read_text().count("w1aw") == 1


async def test_while_a_large_log_is_read_a_qso_is_kept_as_a_remark_but_never_left_so(edit, address):
    with mock.patch.object(Editor, "_read_in_background"):
        async with edit(LOG + "w2aw drop\n" * 4000) as user:
            await listen(user)
            send(logged(), address)
            await user.until(lambda: "W1AW" in Path("log.fle").read_text().upper())
            assert Path("log.fle").read_text().splitlines()[-1].startswith("#")
            user.app.save_before_leaving()
            saved = Path("log.fle").read_text()
    assert [qso.fields["CALL"] for qso in fle.parse(saved).qsos] == ["K9ZZ", "W1AW"]
    assert saved.upper().count("W1AW") == 1


async def test_undo_says_when_it_takes_a_qso_out(edit, address):
    async with edit(LOG) as user:
        await listen(user)
        send(logged(), address)
        await user.sees("Added W1AW")
        await user.press("ctrl+z")
        await user.sees("That removed W1AW")


async def test_another_own_call_is_kept_with_a_warning(edit, address):
    async with edit(LOG) as user:
        await listen(user)
        send(logged(station_callsign="K1XYZ"), address)
        await user.sees("It was made as K1XYZ")


async def test_a_port_that_is_taken_is_reported(edit, address):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as other_program:
        other_program.bind(address)
        async with edit(LOG) as user:
            await listen(user)
            await user.sees("cannot listen for WSJT-X", "No WSJT-X")


def test_a_log_after_the_flag_is_not_taken_for_an_address(run):
    assert "put it before --wsjtx" in run("--wsjtx", "park.fle").err
