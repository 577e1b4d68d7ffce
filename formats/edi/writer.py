"""Writes an entry as one EDI file for each band."""

from collections.abc import Callable, Sequence

from qsopad.formats.adif.tables import band_in
from qsopad.formats.contests.model import LONGEST_CONTEST, Contest
from qsopad.formats.edi import header, records, rules
from qsopad.formats.edi.bands import BAND_NAMES, in_file_name, read_band
from qsopad.formats.edi.claims import Claims, ScoredBand
from qsopad.formats.edi.records import Record
from qsopad.formats.io.output import UNNAMED, Output
from qsopad.formats.io.text import one_line, safe_file_name, to_ascii
from qsopad.formats.qso import geo
from qsopad.formats.qso.problem import Advice, quoted
from qsopad.formats.qso.record import EdiLine, Operators, Qso, dashed, moment, own_call

_NEEDED = ("STATION_CALLSIGN", "CALL", "QSO_DATE", "TIME_ON", "BAND")
_HOW_TO_GIVE_LOCATOR = Advice(
    fle='type a line such as "mygrid jo55ww" above the QSOs',
    fae='type "MY_GRIDSQUARE JO55ww" in a factor above the QSOs',
)
_HOW_TO_GIVE_SECTION = Advice(
    fle='type a line such as "edi psect single"',
    fae="FAE has no place for it, so export from the editor, which asks for it",
)
_UPPER_CASE = ("PCall", "PWWLo", "PExch", "RCall")


def writable_qsos(output: Output, contest: Contest) -> list[Qso]:
    """Give the QSOs of the log in `output` that a file can hold, and refuse the others.

    One that lacks some of the exchange is among them: the sponsor wants it, with no points.
    """
    writable = []
    for qso in output.log.qsos:
        band = band_in(qso.fields)
        if not output.require(qso, qso.fields | {"BAND": band}, _NEEDED, "EDI"):
            continue
        if band not in BAND_NAMES:
            message = f"EDI has no name for {quoted(band)}: it is for IARU Region 1's bands from 50 MHz up"
            output.refuse(qso, "needed-field", message, "BAND")
        elif not geo.GRID.fullmatch(records.side_in(qso.fields, contest, sent=True).locator):
            output.refuse(qso, "needed-field", "EDI needs your own locator", "MY_GRIDSQUARE", _HOW_TO_GIVE_LOCATOR)
        else:
            writable.append(qso)
    if not output.log.qsos:
        output.refuse(None, "needed-field", "there is no QSO for the entry")
    return writable


def write(
    output: Output,
    bands: Sequence[ScoredBand],
    contest: Contest,
    header_lines: Sequence[EdiLine],
    name_on: Callable[[str], str],
    *,
    utf8: bool = False,
) -> None:
    """Add each band's file to `output`. `name_on` gives TName for a band, where no header line does."""
    for band in bands:
        typed = header.gather(header_lines, band.band)
        lines = _lines_of_file(output, band, contest, typed, name_on(band.band))
        if not utf8:
            lines = [_in_ascii(output, line) for line in lines]
        name = f"{safe_file_name(own_call(band.qsos[0].qso.fields))}_{in_file_name(band.band)}.edi"
        if len(bands) == 1:
            output.usual_name = name
            name = UNNAMED
        output.files[name] = "".join(f"{one_line(line)}\r\n" for line in lines).encode(errors="replace")
        output.counts[name] = len(band.qsos)


def _lines_of_file(output: Output, band: ScoredBand, contest: Contest, typed: header.Values, name: str) -> list[str]:
    qsos = [scored.qso for scored in band.qsos]
    claims = Claims(band, contest, typed)
    body = [_with_sound_cells(output, claims.record(scored), scored.qso) for scored in band.qsos]
    for line in typed.get(header.SPOILED, ()):
        _insert_by_time(body, records.record_in(line))

    sums = claims.sums()
    values = {"TName": name, **_values_from_qsos(output, qsos, contest), "PBand": BAND_NAMES[band.band], **sums}
    for key in typed:
        if _is_taken_from_the_log(key, header.value_of(typed, key), band.band):
            values[key] = header.value_of(typed, key)
    _check_one_station(output, qsos, contest)
    _check_days(output, qsos, values["TDate"])
    if not rules.is_stand_in(contest, values["TName"]) or values["CToSc"] == sums["CToSc"]:
        _check_score(output, band, claimed=values["CToSc"], worked_out=sums["CToSc"])
    if not values["TName"]:
        output.warn(None, "edi-header", 'the entry has no contest name: type a line such as "edi tname May contest"')
    if not values.get("PSect"):
        output.warn(None, "edi-header", "the entry has no section", advice=_HOW_TO_GIVE_SECTION)

    lines = ["[REG1TEST;1]"]
    for key in {**header.KEYS, **values}:
        value = values.get(key, "")
        lines.append(f"{key}={value.upper() if key in _UPPER_CASE else value}")
    lines.append("[Remarks]")
    lines += [_as_remark(text) for text in typed.get(header.REMARKS, ())]
    lines.append(f"[QSORecords;{len(body)}]")
    return lines + [";".join(record) for record in body]


def _is_taken_from_the_log(key: str, value: str, band: str) -> bool:
    """Say whether a line of the log stands in the file as it is typed."""
    if key == "PBand":
        return read_band(value) == band
    if key in (header.REMARKS, header.SPOILED, "PCall", "PWWLo", *header.ALWAYS_WORKED_OUT, *header.USUAL_FACTORS):
        return False
    return bool(value)


def _values_from_qsos(output: Output, qsos: list[Qso], contest: Contest) -> dict[str, str]:
    first = qsos[0].fields
    sent = records.side_in(first, contest, sent=True)
    operators = [call for team in output.log.all(Operators) for call in team.calls if not call.startswith("@")]
    operators += [qso.fields["OPERATOR"].upper() for qso in qsos if "OPERATOR" in qso.fields]
    operators = list(dict.fromkeys(operators))
    return {
        "TDate": f"{first['QSO_DATE']};{qsos[-1].fields['QSO_DATE']}",
        "PCall": own_call(first),
        "PWWLo": sent.locator,
        "PExch": sent.further,
        "MOpe1": "" if operators == [own_call(first)] else ";".join(operators),
    }


def _insert_by_time(body: list[Record], spoiled: Record) -> None:
    """Put a spoiled serial's record before the first that is later or, in the same minute, has a higher serial."""

    def order(record: Record) -> tuple[str, str, str]:
        return record.date if spoiled.date else "", record.time, record.serial_sent.zfill(4)

    place = next((at for at, record in enumerate(body) if order(record) > order(spoiled)), len(body))
    body.insert(place, spoiled)


def _with_sound_cells(output: Output, record: Record, qso: Qso) -> Record:
    """Take out any semicolon, which would shift the columns."""
    cells = []
    for cell in record:
        if ";" in to_ascii(cell):
            output.warn(qso, "left-out", f"an EDI column cannot contain the semicolon in {quoted(cell)}")
            cells.append(to_ascii(cell).replace(";", " "))
        else:
            cells.append(cell)
    return Record(*cells)


def _as_remark(text: str) -> str:
    """Keep a remark from being taken for the heading of a section."""
    return f"- {text}" if to_ascii(text).lstrip().startswith("[") else text


def _in_ascii(output: Output, line: str) -> str:
    if not line.isascii():
        message = (
            f"{quoted(line)} is written as {quoted(to_ascii(line))}: EDI uses only ASCII, unless you ask for UTF-8"
        )
        output.warn(None, "not-ascii", message)
    return to_ascii(line)


def _check_one_station(output: Output, qsos: list[Qso], contest: Contest) -> None:
    """Warn at the first QSO that was made with another call, or from another locator, than the header has."""

    def station(qso: Qso) -> str:
        return f"{own_call(qso.fields)} in {records.side_in(qso.fields, contest, sent=True).locator}"

    in_header = station(qsos[0])
    other = next((qso for qso in qsos if station(qso) != in_header), None)
    if other:
        message = f"an EDI file is for one call and one locator, {in_header}, but this QSO is by {station(other)}"
        output.warn(other, "edi-header", message)


def _check_days(output: Output, qsos: list[Qso], contest_days: str) -> None:
    first = qsos[0].fields
    last = qsos[-1].fields
    run = f"the QSOs run from {dashed(first['QSO_DATE'])} to {dashed(last['QSO_DATE'])}"
    days = header.days_in(contest_days)
    if days and not days[0] <= first["QSO_DATE"] <= last["QSO_DATE"] <= days[-1]:
        output.warn(None, "edi-header", f'{run}, but the "edi tdate" line has {contest_days}')
    elif (moment(last) or 0) - (moment(first) or 0) > LONGEST_CONTEST:
        message = f"{run}, but a file is for one round of a contest: is a date wrong, or should you export only a part?"
        output.warn(qsos[-1], "edi-header", message, "QSO_DATE")


def _check_score(output: Output, band: ScoredBand, *, claimed: str, worked_out: str) -> None:
    if claimed != worked_out:
        message = f"the log's own CToSc of {claimed} is kept, but {band.band} scores {worked_out}"
        output.warn(None, "claimed-score", f'{message}: delete the "edi" line with ctosc to claim that score')
    elif worked_out != str(band.score):
        message = (
            f"{band.band} scores {band.score}, but claims {worked_out} "
            f"because of the multipliers and bonuses in the log's header"
        )
        output.warn(None, "claimed-score", message)
