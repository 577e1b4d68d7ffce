"""Writes an upload as SOTA takes it: one CSV for activations and chases alike."""

from collections import defaultdict

from qsopad.formats.io.output import Output
from qsopad.formats.io.text import one_line, to_ascii
from qsopad.formats.programmes import sota_words
from qsopad.formats.programmes.eligibility import with_band_and_adif_mode
from qsopad.formats.programmes.model import Programme
from qsopad.formats.qso.problem import quoted
from qsopad.formats.qso.record import Fields, Qso, moment, own_call


def write(qsos: list[Qso], programme: Programme, output: Output) -> None:
    """Add the CSV to the output, in time order, which SOTA's importer insists on. A chaser's row has no own summit."""
    rows = []
    days_on_summit: defaultdict[str, set[str]] = defaultdict(set)
    for qso in sorted(qsos, key=lambda qso: moment(qso.fields) or 0):
        fields = with_band_and_adif_mode(qso.fields)
        day = fields["QSO_DATE"]
        notes = _notes(qso, output)
        for summit in programme.references(fields, mine=True) or [""]:
            days = days_on_summit[summit]
            if programme.per_day and summit and days and day not in days:
                message = (
                    f"{summit} is activated again on another day: "
                    f"SOTA's importer needs a separate file for that activation"
                )
                output.warn(qso, "summit-again", message, "QSO_DATE")
            days.add(day)
            for their_summit in programme.references(fields, mine=False) or [""]:
                rows.append(_row(fields, summit, their_summit, notes))
    output.files[""] = "".join(rows).encode("ascii")
    output.counts[""] = len(rows)


def _notes(qso: Qso, output: Output) -> str:
    """Give a QSO's comment as one cell that needs no quoting, and that a spreadsheet takes as text."""
    typed = qso.fields.get("COMMENT") or qso.fields.get("QSLMSG", "")
    notes = one_line(to_ascii(typed)).replace(",", ";").replace('"', "'").strip()
    if not typed.isascii():
        output.warn(qso, "not-ascii", f"{quoted(typed)} is written as {quoted(notes)}", "COMMENT")
    looks_like_a_formula = notes.startswith(("=", "+", "-", "@"))
    return "'" + notes if looks_like_a_formula else notes


def _row(fields: Fields, summit: str, their_summit: str, notes: str) -> str:
    day = fields["QSO_DATE"]
    cells = [
        "V2",
        own_call(fields),
        summit,
        f"{day[6:]}/{day[4:6]}/{day[2:4]}",
        fields["TIME_ON"][:4],
        sota_words.BANDS[fields["BAND"]],
        sota_words.mode_word(fields["MODE"]),
        fields["CALL"].upper(),
        their_summit,
        notes,
    ]
    return ",".join(cells).rstrip(",") + "\r\n"
