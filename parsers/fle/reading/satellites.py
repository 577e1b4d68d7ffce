"""The meaning of `sat`, which names the satellite that the following QSOs go through."""

import re

from qsopad.formats.adif import lotw
from qsopad.formats.adif.tables import band_of
from qsopad.formats.qso.problem import quoted
from qsopad.parsers.fle.reading.hints import Mistake
from qsopad.parsers.fle.state import Setup
from qsopad.parsers.fle.syntax import kind_of

_NAME = r"[A-Za-z][A-Za-z0-9_/-]*"
_DOWNLINK_FIELDS = ("BAND_RX", "FREQ_RX")


def with_satellite(setup: Setup, text: str) -> Setup:
    """End the satellite in force, and start the named one. Its downlink may follow, as a band or a frequency."""
    if "SAT_NAME" in setup.held:
        setup = setup.releasing("SAT_NAME", *_DOWNLINK_FIELDS)
    if setup.held.get("PROP_MODE", "").upper() == "SAT":
        setup = setup.releasing("PROP_MODE")
    if not text:
        return setup
    name, *downlink = text.split()
    if not re.fullmatch(_NAME, name) or kind_of(name) == "MODE":
        raise Mistake("bad-setting", f"{quoted(name)} is not a satellite's name such as SO-50", position=0)
    setup = setup.holding("PROP_MODE", "SAT").holding("SAT_NAME", lotw.spelling(name))
    for position, word in enumerate(downlink, 1):
        if position > 1:
            raise Mistake("bad-setting", "only the downlink may follow a satellite's name", position=position)
        setup = _with_downlink(setup, word)
    return setup


def _with_downlink(setup: Setup, word: str) -> Setup:
    if kind_of(word) == "BAND":
        return setup.holding("BAND_RX", word.lower())
    frequency = word.replace(",", ".")
    if kind_of(word) != "FREQUENCY" or not band_of(frequency):
        raise Mistake("bad-setting", f"{quoted(word)} is not a downlink such as 70cm or 436.795", position=1)
    return setup.holding("BAND_RX", band_of(frequency)).holding("FREQ_RX", frequency)
