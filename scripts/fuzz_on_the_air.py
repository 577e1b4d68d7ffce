"""What fuzz.py feeds of all that comes in on the air: lists, datagrams, flrig, spots, call notes and loose lines."""

import random
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime

from wsjtx_framing import framed, listed

from qsopad.app.document.changes.arrivals import with_arrivals
from qsopad.app.document.changes.revising import TextCopy
from qsopad.app.document.core.document import Document
from qsopad.app.document.live import tidying
from qsopad.app.editor.features.spots.marked_spots import Marker, SpotFilter, current
from qsopad.app.history.call_notes import read_call_notes
from qsopad.app.reference.resources import Resources
from qsopad.app.station.radio import flrig
from qsopad.app.station.radio.link import Unreadable, frequency_in, logged_mode
from qsopad.app.station.radio.tuning import RadioMode, dial_for
from qsopad.app.station.spots.spot import Spot
from qsopad.app.station.wsjtx import logged_qso
from qsopad.formats.io.text import split_lines
from qsopad.formats.programmes import list_files

LISTS = [
    b'"reference","name","active","entityId","locationDesc","latitude","longitude","grid"\r\n'
    b'"US-0012","Long Ridge Trail","1","291","US-ME,US-NH","44.1","-71.0","FN44mc"\r\n',
    b"SOTA Summits List (Date=26/01/2024)\n"
    b"SummitCode,AssociationName,RegionName,SummitName,AltM,Longitude,Latitude,Points,BonusPoints,ValidFrom,ValidTo\n"
    b'G/ZZ-001,England,"Far Fells","Raven Pike",978,-3.21,54.45,10,3,02/03/2002,31/12/2099\n',
    b"reference,status,name,state,iaruLocator,latitude,longitude,validFrom,validTo,notes,country,region\n"
    b"GFF-0002,deleted,Gone Common,G,IO91aa,51.02,-1.96,2012-01-01,2018-01-20,-,England,-\n",
]
LOGGED_QSOS = [
    b"<EOH><call:4>W1AW <gridsquare:4>FN31 <mode:4>MFSK <submode:3>FT4 <rst_sent:3>-08 <rst_rcvd:0> "
    b"<qso_date:8>20240301 <time_on:6>124015 <band:3>20m <freq:9>14.080500 <station_callsign:5>K1ABC "
    b"<my_gridsquare:4>FN42 <tx_pwr:1>5 <comment:7>a b c d <name:3>Tom <stx:1>7 <srx_string:5>3A CT <EOR>"
]
_ON_THE_AIR = datetime(2024, 3, 1, 12, 40, 15, tzinfo=UTC)
_LISTED = (_ON_THE_AIR, "W1AW", "FN31", 14_080_500, "FT4", "-08", "-12", "5W", "a b", "Tom", _ON_THE_AIR)
UNFRAMED_DATAGRAMS = [
    listed(*_LISTED, "", "K1ABC", "FN42"),
    listed(*_LISTED, "K1XYZ", "K1ABC", "FN42", "559 0013", "3A CT", "ES"),
    LOGGED_QSOS[0].removeprefix(b"<EOH>"),
]
FLRIG_REPLIES = [
    b'<?xml version="1.0"?>\r\n<methodResponse><params><param>%s</param></params></methodResponse>' % value
    for value in (
        b"<value>14062000</value>",
        b"<value><i4>1</i4></value>",
        b"<value><double>7.5</double></value>",
        b"<value><array><data><value>LSB</value><value>CW-R</value></data></array></value>",
    )
] + [
    b"<methodResponse><fault><value><struct><member><name>faultCode</name><value><i4>-1</i4></value></member>"
    b"<member><name>faultString</name><value>type error</value></member></struct></value></fault></methodResponse>"
]
LOOSE_LINES = [
    b"w1aw 59 57 ct bob\n14062 5x9 g4abc al io91 qth rye\nw5aa,w5bb p2p us-0001\n",
    b"exchange on\ncontest arrl-ss-cw\n,#,a,67,ct\nw4abc 15a67tn\nk2abc t25 b k2abc 99 nnj\n",
    b"exchange on\ncontest cq-ww-cw\n,5\ndl1abc 14\nja1abc 5nn 25\ncontest arrl-fd\n,1d,ct\nw1aw ct 3a\n",
]
POTA_SPOTS = b"""[{"activator":"K2ABC/P","frequency":"14062.5","mode":"CW","reference":"US-0045","name":"Heron Marsh",
"spotTime":"2024-03-01T12:40:09","spotter":"N1XYZ-#","comments":"QRT","invalid":null}]"""
WWFF_SPOTS = b"""[{"activator":"W1AW","frequency_khz":7144.5,"mode":"SSB","reference":"KFF-0002","remarks":null,
"reference_name":"Gull Shore","spotter":"W1AW","spot_time":1709296809}]"""
_TIME_OF_SPOTS = datetime(2024, 3, 1, 12, 43, tzinfo=UTC)
_TUNING_COMMAND = re.compile(r"F [0-9]+|M [A-Z]+ 0")
CALL_NOTES = """\
# Friends
K1ABC Ann
ve3/g4abc/p\t🎥 **Jean-Noël Lee** - [his films](https://example.org/a), _always_ `QRP`
""".encode()
_FLE_HEAD = ["mycall k1abc", "2024-03-01 20m cw 1200"]
_LOGS_BY_KIND = {"fle": [*_FLE_HEAD, ""], "fae": ["STATION_CALLSIGN K1ABC 2024-03-01 20m CW", "  - 1200 K9ZZ", ""]}


def read_list(content: bytes, _pick: random.Random) -> None:
    programme = list_files.programme_of(content) or "pota"
    list_files.stated_date(content)
    for listing in list_files.read(content, programme):
        assert listing.name.isprintable(), listing


def read_datagram(resources: Resources, record: bytes, pick: random.Random) -> None:
    """Frame a record as WSJT-X does, now and then wrongly, and add it to a log."""
    datagram = bytearray(framed(record))
    if pick.random() < 0.2:
        datagram[pick.randrange(26)] = pick.randrange(256)
    take_datagram(resources, bytes(datagram), pick)


def take_datagram(resources: Resources, datagram: bytes, pick: random.Random) -> None:
    fields = logged_qso(datagram)
    if not fields:
        return
    kind = pick.choice(list(_LOGS_BY_KIND))
    lines = _LOGS_BY_KIND[kind]
    new_lines = with_arrivals(Document(lines, kind, resources), lines, [fields])
    assert len(new_lines) > len(lines), "the QSO was not kept"
    assert len(split_lines("\n".join(new_lines))) == len(new_lines), "a line has a line break in it"


def read_flrig_reply(content: bytes, pick: random.Random) -> None:
    """Read a reply, and use it as a frequency, as a mode and as a list of modes."""
    with suppress(Unreadable):
        value = flrig.value_in(content)
        names = [name for name in (value if isinstance(value, list) else [value]) if isinstance(name, str)]
        for name in names:
            frequency_in(name)
            logged_mode(name)
        assert flrig.name_for(pick.choice(list(RadioMode)), names) in ["", *names]


def read_loose_lines(resources: Resources, content: bytes, _pick: random.Random) -> None:
    lines = [*_FLE_HEAD, *split_lines(content.decode(errors="replace"))]
    tidying.tidy(TextCopy(lines, "fle", resources, range(len(lines))))


def read_spots(resources: Resources, read: Callable[[bytes], list[Spot]], content: bytes, _pick: random.Random) -> None:
    """Read a service's reply. Mark and filter its spots, and see what each would send to a radio."""
    marker = Marker(Document([*_FLE_HEAD, "w1aw"], "fle", resources).finish())
    for spot in current(read(content), _TIME_OF_SPOTS):
        SpotFilter("20m 40m cw phone s").passes(spot, marker.mark(spot, _TIME_OF_SPOTS))
        assert f"{spot.call}{spot.reference}{spot.mode}".isprintable(), spot
        for command in dial_for(spot.hertz, spot.mode).commands(""):
            assert _TUNING_COMMAND.fullmatch(command), command


def read_notes(content: bytes, _pick: random.Random) -> None:
    """Read call notes. Each must be text that SQLite can store, on one line."""
    for note in read_call_notes(content):
        assert "".join(note).encode().count(b"\n") == 0
        assert note.name in note.text
