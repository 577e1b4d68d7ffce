"""What an operator calls each of a QSO's fields. field_search.py goes the other way."""

from qsopad.formats.adif.tables import FIELDS
from qsopad.formats.programmes import reference_fields

TITLES = {
    "CALL": "Call",
    "QSO_DATE": "Date",
    "TIME_ON": "Time",
    "BAND": "Band",
    "FREQ": "Frequency",
    "MODE": "Mode",
    "RST_SENT": "Report sent",
    "RST_RCVD": "Report received",
    "NAME": "Name",
    "QTH": "QTH",
    "STATE": "State",
    "GRIDSQUARE": "Grid",
    "COMMENT": "Comment",
    "STATION_CALLSIGN": "My call",
    "OPERATOR": "Operator",
    "MY_GRIDSQUARE": "My grid",
    "TX_PWR": "My power",
    "MY_POTA_REF": "My park",
    "MY_SOTA_REF": "My summit",
    "MY_WWFF_REF": "My WWFF",
    "POTA_REF": "Their park",
    "SOTA_REF": "Their summit",
    "WWFF_REF": "Their WWFF",
    "RX_PWR": "Their power",
    "CNTY": "County",
    "MY_STATE": "My state",
    "MY_CNTY": "My county",
    "CQZ": "CQ zone",
    "ITUZ": "ITU zone",
    "CONTEST_ID": "Contest",
    "STX": "Serial sent",
    "SRX": "Serial received",
    "STX_STRING": "Exchange sent",
    "SRX_STRING": "Exchange received",
    "ARRL_SECT": "Section",
    "QSO_DATE_OFF": "End date",
    "TIME_OFF": "End time",
    "QSLMSG": "QSL message",
    "QSLSDATE": "QSL sent date",
    "QSLRDATE": "QSL received date",
    "SAT_NAME": "Satellite",
    "PROP_MODE": "Propagation",
    "CONT": "Continent",
    "PFX": "Prefix",
    "APP_EQSL_QTH_NICKNAME": "eQSL nickname",
}
"""The most usual first. Any other field's title is made from its name."""
_SPELT_OUT = {"RCVD": "received", "CNTY": "county", "LOTW": "LoTW", "EQSL": "eQSL", "CLUBLOG": "Club Log", "REF": ""}
_SPELT_OUT |= {"QSLRDATE": "QSL received date", "QSLSDATE": "QSL sent date", "QRZCOM": "QRZ", "GRIDSQUARE": "grid"}
_ACRONYMS = {"QSL", "QSO", "QTH", "DXCC", "IOTA", "CQ", "ITU", "SIG", "RX", "DOK", "DARC", "VUCC", "ARRL", "SFI", "SWL"}


def title_of(name: str) -> str:
    """Give a field's name in an operator's words. One that is not ADIF's or qsopad's stays as its owner spelt it."""
    if name in TITLES:
        return TITLES[name]
    kept_for = reference_fields.read_name(name)
    if kept_for:
        return f"{'My' if kept_for.mine else 'Their'} {kept_for.programme}"
    if name not in FIELDS:
        return name
    words = [_SPELT_OUT.get(word, word if word in _ACRONYMS else word.lower()) for word in name.split("_")]
    title = " ".join(filter(None, words))
    return title if title.startswith("eQSL") else title[0].upper() + title[1:]
