"""The real TQSL signs with a throwaway certificate, to a local file.

Such a signature must never reach LoTW. So qsopad runs a wrapper, which takes out the flag that uploads.
"""

import gzip
import shutil
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from importlib import import_module
from pathlib import Path

import pytest
from logbook_stand_ins import read_record

TQSL = shutil.which("tqsl")
XVFB = shutil.which("Xvfb")
if not TQSL or not XVFB:  # Before cryptography is imported, which cannot be done under Wine.
    pytest.skip("needs TQSL and Xvfb", allow_module_level=True)

x509 = import_module("cryptography.x509")
hashes = import_module("cryptography.hazmat.primitives.hashes")
serialization = import_module("cryptography.hazmat.primitives.serialization")
rsa = import_module("cryptography.hazmat.primitives.asymmetric.rsa")

HEAD = "mycall k1abc\ndate 2026-06-01\n20m cw\n"
ARRL = "1.3.6.1.4.1.12348.1"
WRAPPER = """#!{python}
import shutil, subprocess, sys, time
from pathlib import Path

arguments = [each for each in sys.argv[1:] if each != "-u"]
assert {{each for each in arguments if each.startswith("-")}} <= {{"-x", "-d", "-a", "-p", "-f", "-l"}}
code = subprocess.call([{tqsl!r}, *arguments])
signed = Path(arguments[-1]).with_suffix(".tq8")
if signed.exists():
    shutil.copy(signed, f"{{time.time_ns()}}.tq8")
sys.exit(code)
"""


@pytest.fixture(scope="module")
def display():
    with subprocess.Popen([XVFB, "-displayfd", "1", "-nolisten", "tcp", "-noreset"], stdout=subprocess.PIPE) as server:
        yield f":{server.stdout.readline().decode().strip()}"
        server.terminate()


@pytest.fixture(autouse=True)
def real_tqsl(stand_ins, display, configure, monkeypatch, tmp_path):
    wrapper = tmp_path / "sign-only"
    wrapper.write_text(WRAPPER.format(python=sys.executable, tqsl=TQSL))
    wrapper.chmod(0o755)
    configure("settings.toml", f"[lotw]\ntqsl = '{wrapper}'\nstation = 'Home'")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("DISPLAY", display)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    make_certificate(stand_ins.folder / "tqsl")


def make_certificate(folder, passphrase=b""):
    key = rsa.generate_private_key(65537, 1024)
    issuer = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Throwaway")])
    subject = x509.Name([x509.NameAttribute(x509.ObjectIdentifier(f"{ARRL}.1"), "K1ABC")])
    values = {2: b"2020-01-01", 3: b"2099-01-01", 4: b"291"}
    limits = [x509.UnrecognizedExtension(x509.ObjectIdentifier(f"{ARRL}.{n}"), value) for n, value in values.items()]
    now = datetime.now(UTC)
    for name in ("certs", "keys"):
        (folder / name).mkdir(exist_ok=True)
    files = {"root": (issuer, [x509.BasicConstraints(True, None)]), "user": (subject, limits)}
    for serial, (name, (owner, extensions)) in enumerate(files.items(), 1):
        builder = x509.CertificateBuilder(
            issuer, owner, key.public_key(), serial, now - timedelta(2), now + timedelta(9)
        )
        for extension in extensions:
            builder = builder.add_extension(extension, critical=False)
        (folder / "certs" / name).write_bytes(
            builder.sign(key, hashes.SHA256()).public_bytes(serialization.Encoding.PEM)
        )
    lock = serialization.BestAvailableEncryption(passphrase) if passphrase else serialization.NoEncryption()
    pem = serialization.Encoding.PEM
    fields = {
        "CALLSIGN": "K1ABC",
        "PRIVATE_KEY": key.private_bytes(pem, serialization.PrivateFormat.TraditionalOpenSSL, lock).decode(),
        "PUBLIC_KEY": key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo).decode(),
    }
    record = "".join(f"<{name}:{len(value)}>{value}\n" for name, value in fields.items())
    (folder / "keys" / "K1ABC").write_text(f"{record}<eor>\n")


def signed():
    """Each signed QSO's call, with the own call, grid and state that it was signed with."""
    qsos = []
    for path in sorted(Path().glob("*.tq8")):
        for record in map(read_record, gzip.decompress(path.read_bytes()).decode().split("<eor>")):
            if record.get("REC_TYPE") == "tSTATION":
                station = record
            elif record.get("REC_TYPE") == "tCONTACT":
                qsos.append((record["CALL"], station["CALL"], station.get("GRIDSQUARE"), station.get("US_STATE")))
    return qsos


def test_a_home_log_is_signed_with_the_location(upload):
    assert upload("lotw", HEAD + "1405 w1aw\nft4 1406 k2abc\n").code == 0
    assert signed() == [("W1AW", "K1ABC", "FN42", "MA"), ("K2ABC", "K1ABC", "FN42", "MA")]


def test_a_park_log_is_signed_with_nothing_from_home(upload):
    result = upload("lotw", HEAD + "mypota us-0001\n1404 g4abc\nmygrid fn54vh\n1405 w1aw\nmystate me\n1406 k2abc\n")
    assert result.code == 1 and "line 5 G4ABC" in result.out
    assert signed() == [("W1AW", "K1ABC", "FN54vh", None), ("K2ABC", "K1ABC", "FN54vh", "ME")]


def test_a_rove_is_signed_from_each_of_its_states(upload):
    rove = "mygrid fn43\nmystate nh\n1405 w1aw\nmygrid fn54\n1500 g4abc\nmystate me\n1505 k2abc\n"
    result = upload("lotw", HEAD + rove)
    assert result.code == 1 and "FN54 is not in NH" in result.out
    assert signed() == [("W1AW", "K1ABC", "FN43", "NH"), ("K2ABC", "K1ABC", "FN54", "ME")]


def test_exits_8_and_9_are_read_for_each_qso(upload, home):
    log = HEAD + "1405 w1aw\ndate 2019-01-01\n1406 k2abc\n"
    result = upload("lotw", log)
    assert "1 QSO sent, 1 not sent" in result.out and "not within the date range" in result.out
    (home / "state" / "sent.sqlite").unlink()
    assert "0 QSOs sent, 1 there already, 1 not sent" in upload("lotw").out


def test_a_corrected_place_is_signed_again(upload):
    upload("lotw", HEAD + "1405 w1aw\n")
    assert upload("lotw", HEAD + "mygrid fn54\nmystate me\n1405 w1aw\n").code == 0
    assert signed() == [("W1AW", "K1ABC", "FN42", "MA"), ("W1AW", "K1ABC", "FN54", "ME")]


def test_a_missing_or_wrong_passphrase_gives_a_message(upload, stand_ins, monkeypatch):
    make_certificate(stand_ins.folder / "tqsl", b"open sesame")
    assert "needs its passphrase" in upload("lotw", HEAD + "1405 w1aw\n").out
    monkeypatch.setenv("QSOPAD_LOTW_KEY", "open barley")
    assert "refused the passphrase" in upload("lotw").out
    monkeypatch.setenv("QSOPAD_LOTW_KEY", "open sesame")
    assert "1 QSO sent" in upload("lotw").out


def test_a_missing_display_gives_a_message(upload, monkeypatch):
    monkeypatch.delenv("DISPLAY")
    result = upload("lotw", HEAD + "1405 w1aw\n")
    assert result.code == 1 and "needs a display" in result.out
