"""What Enter writes into a record in live mode.

Records inherit nothing from one another, so each is given whatever its factors lack.
"""

from datetime import datetime

from qsopad.formats.adif.tables import SUBMODES
from qsopad.formats.qso.record import Fields, Origin, Qso, dashed, date_and_time, to_moment
from qsopad.parsers.editing import Tuning, nearest_day
from qsopad.parsers.fae.field_list import FieldList
from qsopad.parsers.fae.indentation import LEVEL
from qsopad.parsers.fae.language import FaeParse
from qsopad.parsers.fae.rows import detail_of

_GO_WITH = {"BAND": ("FREQ",), "FREQ": ("BAND",), "MODE": ("SUBMODE", "RST_SENT", "RST_RCVD")}
"""What no longer holds once a field changes."""
_ALWAYS_NAMED = ("SUBMODE", "FREQ_RX", "BAND_RX")


def stamped_line(parse: FaeParse, index: int, qso: Qso, now: datetime, tuning: Tuning) -> str | None:
    """Give a record's first line with all that is due written in; None if nothing is."""
    text = parse.lines[index]
    row = parse.rows[index]
    record = detail_of(row).fields
    is_only_incomplete = {problem.code for problem in row.problems} == {"fae-record"}
    if is_only_incomplete and "CALL" not in qso.fields and "TIME_ON" not in record.written:
        return _as_factor(text, record)
    added = _from_clock_and_radio(qso, record, to_moment(now), tuning)
    missing = _missing_conditions(qso.fields, added)
    if missing:  # The radio is silent, or the last QSO had these on its own line.
        added |= _from_above(missing, parse.fields_at(index - 1))
    if not added:
        return None
    assert record.parent
    return _with_fields(text, added, qso, record.parent)


def with_words_after_dash(text: str, words: str) -> str:
    """Put words at the start of a record's first line."""
    margin, _, rest = text.partition("-")
    return f"{margin}- {words} {rest.lstrip(' ')}"


def _from_clock_and_radio(qso: Qso, record: FieldList, moment: int, tuning: Tuning) -> Fields:
    """Choose the date, time and tuning to add. A typed time that is not recent belongs to an older QSO."""
    has_own_time = "TIME_ON" in record.written
    day, time = date_and_time(moment)
    is_recent = True
    if has_own_time:
        day, is_recent = nearest_day(qso.fields["TIME_ON"], moment)
    added = {}
    if "QSO_DATE" not in qso.fields:
        added["QSO_DATE"] = dashed(day)
    elif is_recent and "QSO_DATE" not in record.written and qso.fields["QSO_DATE"] != day:
        added["QSO_DATE"] = dashed(day)  # Midnight has passed since the factor was written.
    if not has_own_time:
        added["TIME_ON"] = time
    if is_recent:
        added |= _from_radio(qso, record, tuning)
    return added


def _from_radio(qso: Qso, record: FieldList, tuning: Tuning) -> Fields:
    """Choose what to add of the radio's tuning. Whatever the record itself says wins."""
    typed = {name for name in record.written if qso.origin(name) is Origin.TYPED}
    added = {}
    if typed.isdisjoint({"FREQ", "BAND"}):
        if tuning.frequency and tuning.frequency != qso.fields.get("FREQ"):
            added["FREQ"] = tuning.frequency
        if typed.isdisjoint({"FREQ_RX", "BAND_RX"}):
            added |= tuning.receive_fields()
    mode = SUBMODES.get(tuning.mode, tuning.mode)
    if mode and typed.isdisjoint({"MODE", "SUBMODE"}) and mode != qso.fields.get("MODE", "").upper():
        if "SUBMODE" in qso.fields and tuning.mode in SUBMODES:
            added["SUBMODE"] = tuning.mode  # Or the inherited one would contradict the new mode.
        else:
            added["MODE"] = mode
    return added


def _missing_conditions(fields: Fields, added: Fields) -> list[str]:
    """Say which of the band and the mode a record will still lack."""
    missing = []
    if "BAND" not in fields and "FREQ" not in added:
        missing.append("BAND")
    if "MODE" not in fields and "MODE" not in added:
        missing.append("MODE")
    return missing


def _from_above(names: list[str], above: Fields) -> Fields:
    """Take fields from the statement above. Its submode, if it has one, stands for its mode."""
    added = {}
    for name in names:
        if name == "MODE" and "SUBMODE" in above:
            added["SUBMODE"] = above["SUBMODE"]
        elif name in above:
            added[name] = above[name]
    return added


def _with_fields(text: str, added: Fields, qso: Qso, scope: FieldList) -> str:
    """Write fields into a record's first line, with their names only where the reader needs them."""
    if scope.waiting:
        return with_words_after_dash(text, _named_words(added, next_waiting=scope.waiting[-1].token.text))
    words = {name: f"{name} {value}" if name in _ALWAYS_NAMED else value for name, value in added.items()}
    margin, _, body = text.partition("-")
    first_word, _, rest = body.lstrip(" ").partition(" ")
    if first_word != qso.fields.get("CALL"):
        return with_words_after_dash(text, " ".join(words.values()))
    # Only the time goes before the call, so that a narrow pane still shows that.
    time = words.pop("TIME_ON", "")
    parts = [part for part in (time, first_word, *words.values(), rest) if part]
    return f"{margin}- {' '.join(parts)}"


def _named_words(added: Fields, next_waiting: str) -> str:
    """Spell fields under a factor whose names are waiting, and would take any datum that has no name of its own."""
    words = {name: f"{name} {value}" for name, value in added.items()}
    if next_waiting == "TIME_ON" and "TIME_ON" in added:  # The factor is waiting for just this, so it goes last.
        del words["TIME_ON"]
        return " ".join([*words.values(), added["TIME_ON"]])
    return " ".join(words.values())


def _as_factor(text: str, record: FieldList) -> str:
    """Turn a record without a call, such as a new band, into a factor."""
    margin, _, rest = text.partition("-")
    if _replaces_its_factor(record):
        margin = margin[len(LEVEL) :]
    return margin + rest.lstrip(" ")


def _replaces_its_factor(record: FieldList) -> bool:
    """Say whether a line says anew all that its factor does, and so can stand beside it."""
    factor = record.parent
    if not factor or not factor.parent or not factor.written:
        return False
    declares_aliases = factor.lexer is not factor.parent.lexer
    if factor.waiting or declares_aliases:
        return False
    replaced = set(record.written)
    for name in record.written:
        replaced.update(_GO_WITH.get(name, ()))
    return replaced.issuperset(factor.written)
