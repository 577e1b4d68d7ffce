"""The changes to one QSO's line that fixes are made of."""

from qsopad.formats.adif.tables import SUBMODES
from qsopad.formats.qso.modes import reports_of
from qsopad.formats.qso.record import dashed, date_text
from qsopad.parsers.editing import Change
from qsopad.parsers.fle.escapes import write_field
from qsopad.parsers.fle.language import FleParse
from qsopad.parsers.fle.state import SERIAL_SIGN
from qsopad.parsers.fle.syntax import CALL_KINDS, kind_of

_KINDS_THAT_SAY = {"CALL": CALL_KINDS, "POTA_REF": ("PARKS",), "SOTA_REF": ("SUMMIT",), "WWFF_REF": ("FLORA",)}
"""For a field, the kinds of word that give it just as they are typed."""
_NEXT_DAY = "day +"


def set_field(parse: FleParse, index: int, name: str, value: str) -> Change:
    """Give a QSO a value for a field, in shorthand if the line has the field in shorthand."""
    shorthand = _shorthand(parse, index, name, value)
    return _in_place_of(index, _with_field(parse, index, name, write_field(name, value), shorthand))


def remove_report(parse: FleParse, index: int, name: str) -> Change | None:
    """Take a report's word out. If a second report follows, the usual one takes its place, so that it stays second."""
    reports = [word for word in parse.words(index) if word.role == "report"]
    stray = next((word for word in reports if name in word.fields), None)
    if not stray:
        return None
    text = parse.lines[index]
    if stray == reports[-1]:
        return _in_place_of(index, text[: stray.start].rstrip() + text[stray.end :])
    state = parse.state_after(index)
    usual = reports_of(state.mode, state.submode).value
    return _in_place_of(index, text[: stray.start] + usual + text[stray.end :])


def set_submode(parse: FleParse, index: int, submode: str) -> Change:
    """Replace a `<mode:...>` that names a submode."""
    if parse.rows[index].qso:
        words = f"{write_field('MODE', SUBMODES[submode])} {write_field('SUBMODE', submode)}"
    else:
        words = submode.lower()
    text = _with_field(parse, index, "MODE", words)
    return _in_place_of(index, text.replace(" <submode:>", ""))


def after_midnight(parse: FleParse, index: int, date: str) -> Change:
    """Start the next day above a line or, if the line has a date of its own, change that."""
    text = parse.lines[index]
    own = [word for word in parse.words(index) if "QSO_DATE" in word.fields]
    if any(word.role == "field" for word in own):
        return set_field(parse, index, "QSO_DATE", date)
    syntax = parse.syntax(index)
    if "date" not in syntax.rules:
        return _in_place_of(index, _NEXT_DAY, text)
    dates = [token for token, rule in zip(syntax.tokens, syntax.rules, strict=True) if rule == "date"]
    local_date = dashed(date_text(parse.state_after(index).day + 1))
    return _in_place_of(index, text[: dates[0].start] + local_date + text[dates[-1].end :])


def next_hour(parse: FleParse, index: int) -> Change | None:
    """Spell out a time that is only minutes, an hour later; None if the line has no such time."""
    time = parse.syntax(index).by_rule().get("time")
    clock = parse.state_after(index).clock
    if not time or len(time.text) > 2 or not clock:
        return None
    hour = (int(clock[:2]) + 1) % 24
    text = parse.lines[index]
    text = f"{text[: time.start]}{hour:02}{clock[2:4]}{text[time.end :]}"
    if hour == 0:
        return _in_place_of(index, _NEXT_DAY, text)
    return _in_place_of(index, text)


def drop(parse: FleParse, index: int) -> Change:
    """Add `drop` to a QSO's line. The later serials were sent as they stand, so they are kept."""
    text = _with_last_word(parse, index, "drop")
    state = parse.state_after(index)
    if state.setup.counts and not state.in_remark:
        return _in_place_of(index, text, f"serial {state.serial}")
    return _in_place_of(index, text)


def _in_place_of(index: int, *lines: str) -> Change:
    return Change(index, index + 1, list(lines))


def _shorthand(parse: FleParse, index: int, name: str, value: str) -> str:
    """Spell a field as one word that can stand for the line's own words for it; empty if none can."""
    if kind_of(value) in _KINDS_THAT_SAY.get(name, ()):
        return value.lower()
    if not name.startswith(("STX", "SRX")):
        return ""
    for token in parse.syntax(index).tokens:
        has_both_sides = "," in token.text and "." in token.text
        if token.kind == "EXCHANGE" and (has_both_sides or SERIAL_SIGN in token.text):
            return ""  # Replacing that word would lose the rest of what it says.
    sign = "," if name.startswith("STX") else "."
    return "".join(sign + part for part in value.lower().split())


def _with_field(parse: FleParse, index: int, name: str, explicit: str, shorthand: str = "") -> str:
    """Give a line with a field written anew: where it is typed, or else after the last word.

    `explicit` is the field as `<field:value>`. Without a `shorthand`, the line's own shorthand stays and is overruled.
    """
    text = parse.lines[index]
    typed = [word for word in parse.words(index) if name in word.fields and (shorthand or word.role == "field")]
    if not typed:
        return _with_last_word(parse, index, explicit)
    first, *others = typed
    if first.role != "field":
        for word in reversed(others):  # Parts of an exchange, or parks: the new word says them all.
            text = text[: word.start].rstrip() + text[word.end :]
    use_shorthand = shorthand and (first.role != "field" or name == "CALL")
    replacement = shorthand if use_shorthand else explicit
    return text[: first.start] + replacement + text[first.end :]


def _with_last_word(parse: FleParse, index: int, word: str) -> str:
    """Give a line with one more word, before any remark at its end."""
    text = parse.lines[index]
    end = max((token.end for token in parse.syntax(index).tokens), default=0)
    return f"{text[:end]} {word}{text[end:]}"
