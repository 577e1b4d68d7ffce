"""Writes an upload as most programmes take it: an ADI file for each own call, reference and location."""

from collections import defaultdict
from fnmatch import fnmatchcase
from typing import NamedTuple

from qsopad.formats.adif import adi_writer
from qsopad.formats.io.output import HOW_TO_GIVE, Output
from qsopad.formats.io.text import safe_file_name
from qsopad.formats.programmes import reference_fields
from qsopad.formats.programmes.activations import Activation, Site, SiteLocations, activations
from qsopad.formats.programmes.eligibility import with_band_and_adif_mode
from qsopad.formats.programmes.model import Programme, prefix_of, with_locations
from qsopad.formats.qso.calls import home_call
from qsopad.formats.qso.problem import plural, quoted
from qsopad.formats.qso.record import Fields, Qso


class _Contact(NamedTuple):
    """A QSO, and one activation that it is a part of."""

    qso: Qso
    activation: Activation


def write(qsos: list[Qso], programme: Programme, output: Output, *, utf8: bool) -> None:
    """Add the files for QSOs that the programme accepts to the output."""
    by_site: defaultdict[Site, list[_Contact]] = defaultdict(list)
    for qso in qsos:
        for activation in activations(programme, qso.fields):
            by_site[activation.site].append(_Contact(qso, activation))
    for at_site in by_site.values():
        _check_operators(at_site, programme, output)
        _check_prefix(at_site, programme, output)
        for location, contacts in _by_location(at_site, output).items():
            name = _file_name(contacts, programme, location)
            if name in output.files:
                output.refuse(None, "needed-field", f"two activations would share the file name {quoted(name)}")
            records = _records(contacts, programme)
            output.files[name] = adi_writer.render(records, output, utf8=utf8)
            output.counts[name] = len(records)


def write_empty(qso: Qso, programme: Programme, output: Output, *, utf8: bool) -> None:
    """Add a file without records to the output, named for this QSO's activation."""
    contact = _Contact(qso, activations(programme, qso.fields)[0])
    name = _file_name([contact], programme, location="")
    output.files[name] = adi_writer.render([], output, utf8=utf8)
    output.counts[name] = 0


def _by_location(contacts: list[_Contact], output: Output) -> dict[str, list[_Contact]]:
    """Split one site's QSOs as they are counted, and warn of any that a split site leaves without a location."""
    locations = SiteLocations()
    for contact in contacts:
        locations.add(contact.activation)
    if not locations.is_split(contacts[0].activation):
        return {"": contacts}
    groups: dict[str, list[_Contact]] = {}
    for contact in contacts:
        groups.setdefault(contact.activation.location, []).append(contact)
    if "" in groups:
        qso, activation = groups[""][0]
        states = " and ".join(locations.known(activation))
        message = (
            f"{activation.site.reference} is logged in {states}, so it needs a state for each QSO. "
            f"QSOs without a state go into a separate file: {len(groups['']):,} of them, starting here"
        )
        output.warn(qso, "no-location", message)
    return groups


def _file_name(contacts: list[_Contact], programme: Programme, location: str) -> str:
    site = contacts[0].activation.site
    name = programme.file.format(
        call=safe_file_name(site.call),
        reference=safe_file_name(site.reference),
        date=min(contact.qso.fields["QSO_DATE"] for contact in contacts),
    )
    if not location:
        return name
    if "." not in name:
        return f"{name}-{safe_file_name(location)}"
    stem, _, suffix = name.rpartition(".")
    return f"{stem}-{safe_file_name(location)}.{suffix}"


def _check_operators(contacts: list[_Contact], programme: Programme, output: Output) -> None:
    """Warn of a club's QSOs that name no operator: nobody would get the personal credit for them."""
    call = contacts[0].activation.site.call
    qsos = [contact.qso for contact in contacts]
    operators = {home_call(qso.fields["OPERATOR"]) for qso in qsos if "OPERATOR" in qso.fields}
    may_be_club = bool(operators) and home_call(call) not in operators
    without_operator = [qso for qso in qsos if "OPERATOR" not in qso.fields]
    if may_be_club and without_operator:
        message = (
            f"{plural(len(without_operator), 'QSO has', 'QSOs have')} no operator, so {programme.name} credits only "
            f"{call}. That is right if it is your own call, but not for a club's"
        )
        output.warn(without_operator[0], "no-operator", message, "OPERATOR", HOW_TO_GIVE["OPERATOR"])


def _check_prefix(contacts: list[_Contact], programme: Programme, output: Output) -> None:
    """Warn of a reference that was right on the day, but has been renamed since. The checks see to later QSOs."""
    qso, activation = contacts[0]
    reference = activation.site.reference
    last_day = max(contact.qso.fields["QSO_DATE"] for contact in contacts)
    if last_day < programme.renamed_since and programme.is_outdated_prefix(prefix_of(reference)):
        message = f"{programme.name} has renamed {reference} since this activation, and will ask for its new reference"
        output.warn(qso, "old-reference", message, programme.field_in(qso.fields, mine=True))


def _records(contacts: list[_Contact], programme: Programme) -> list[tuple[Qso, Fields]]:
    """Give a record for each contact, or one for each of the other station's references if it has several."""
    records = []
    for qso, activation in contacts:
        for their_reference in programme.contacted(qso.fields) or [""]:
            record = with_band_and_adif_mode(qso.fields)
            for pattern in programme.leave_out:
                record = {name: value for name, value in record.items() if not fnmatchcase(name.upper(), pattern)}
            record = {name: value for name, value in record.items() if not reference_fields.read_name(name)}
            _set_calls(record, programme, activation.site)
            _set_own_reference(record, programme, activation)
            _set_their_reference(record, programme, their_reference)
            records.append((qso, record))
    return records


def _set_calls(record: Fields, programme: Programme, site: Site) -> None:
    record["CALL"] = record["CALL"].upper()
    record["STATION_CALLSIGN"] = site.call
    if "OPERATOR" in record:
        record["OPERATOR"] = record["OPERATOR"].upper()
    elif programme.needs_operator:
        record["OPERATOR"] = home_call(site.call)


def _set_own_reference(record: Fields, programme: Programme, activation: Activation) -> None:
    reference = activation.site.reference
    location = activation.location
    record["MY_SIG"] = programme.name
    record["MY_SIG_INFO"] = reference
    if programme.my_field in record:
        located = f"{reference}@{location}"
        is_logged_with_location = location and located in record[programme.my_field].upper()
        record[programme.my_field] = located if is_logged_with_location else reference
    if location:
        record["MY_STATE"] = location.partition("-")[2]


def _set_their_reference(record: Fields, programme: Programme, reference: str) -> None:
    if not reference:  # Another programme's reference there would be taken for this one's.
        record.pop("SIG", None)
        record.pop("SIG_INFO", None)
        return
    record["SIG"] = programme.name
    record["SIG_INFO"] = reference
    if programme.their_field in record:
        record[programme.their_field] = with_locations(reference, record[programme.their_field])[0]
