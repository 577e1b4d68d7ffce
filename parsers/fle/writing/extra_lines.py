"""Writes what a log holds besides QSOs: header lines, user-defined fields and QTCs."""

from qsopad.formats.io.text import one_line
from qsopad.formats.qso.record import Declaration, EdiLine, Extra, Fields, HeaderLine, Qtc
from qsopad.parsers.fle.escapes import escape
from qsopad.parsers.fle.state import QtcSeries
from qsopad.parsers.fle.writing.composer import Composer
from qsopad.parsers.fle.writing.station_lines import set_station
from qsopad.parsers.fle.writing.words import set_date, tuning_words


def add_header_line(composer: Composer, line: HeaderLine | EdiLine) -> None:
    """Add a `cabrillo` or `edi` line, unless the tag is one that the shorthand refuses."""
    opening = edi_opening(line) if isinstance(line, EdiLine) else f"cabrillo {line.tag.lower()}"
    _add_free_text(composer, opening, line.value, meaning=line)


def edi_opening(line: EdiLine) -> str:
    """Give the words before an `edi` line's value. A key that EDI does not have keeps its capitals."""
    from qsopad.formats.edi import header  # Few logs have EDI lines.

    is_known = header.spelt(line.key.lower()) == line.key
    words = ["edi", line.band, line.key.lower() if is_known else line.key]
    return " ".join(word for word in words if word)


def add_declaration(composer: Composer, field: Declaration) -> None:
    """Add a `userdef` line. A type that ADIF does not have is left out."""
    text = f"{field.name},{field.limits}" if field.limits else field.name
    letter = field.type.lower() or "-"
    if not _add_free_text(composer, f"userdef {letter}", text, meaning=field):
        _add_free_text(composer, "userdef -", text, meaning=field._replace(type=""))


def _add_free_text(composer: Composer, opening: str, text: str, *, meaning: Extra) -> bool:
    """Add a line that ends in this text, in angle brackets if it needs them. Tells whether it could."""
    for line in (f"{opening} {text}".rstrip(), f"{opening} <{escape(text)}>"):
        if composer.add_if_sound(line, lambda row: row.extra == meaning):
            return True
    return False


def prepare_for_qtc(composer: Composer, fields: Fields) -> None:
    """Put in force the fields that a QTC takes from the lines above it."""
    set_station(composer, composer.state.setup.fields | fields)
    time = set_date(composer, fields)
    tuning = tuning_words(composer, fields)
    if tuning:
        composer.add(" ".join(tuning))
    if time and composer.trial(time).state != composer.state:
        composer.add(time)


def add_qtc(composer: Composer, qtc: Qtc) -> bool:
    """Add the lines for a QTC. Tells whether it could; a malformed one is added as a remark."""
    prepare_for_qtc(composer, qtc.fields)
    direction = "to" if qtc.sent else "from"
    opening = f"qtc {direction} {qtc.partner.lower()} {qtc.series}"
    line = f"qtc {qtc.time} {qtc.call.lower()} {qtc.serial}"
    is_open = composer.state.setup.series == QtcSeries(qtc.sent, qtc.partner, qtc.series)
    if not is_open:
        is_open = composer.add_if_sound(opening)
    if is_open and composer.add_if_sound(line):
        return True
    composer.add(f"# {one_line(opening)}: {one_line(line)}")
    return False
