"""Whom a field is about, and so whether it may hold for more than one QSO."""

import re
from functools import lru_cache

from qsopad.formats.programmes import reference_fields
from qsopad.formats.qso.record import TRANSMITTER
from qsopad.formats.qso.shared_radio import ALSO_FOR

_OWN_STATION = {"STATION_CALLSIGN", ALSO_FOR, "OPERATOR", "OWNER_CALLSIGN", "TX_PWR", "STX", "STX_STRING", TRANSMITTER}
_OWN_BY_NAME = re.compile(r"MY_.*|APP_[A-Z0-9]+_(MY_?.*|OWNCALL|QTH_NICKNAME)")
_ON_THE_AIR = {"QSO_DATE", "BAND", "BAND_RX", "FREQ", "MODE", "SUBMODE", "CONTEST_ID"}
_PROPAGATION = {"PROP_MODE", "SAT_NAME", "SAT_MODE", "MS_SHOWER", "A_INDEX", "K_INDEX", "SFI"}
_CONDITIONS = _ON_THE_AIR | _PROPAGATION

_PERSON = {"NAME", "AGE", "EMAIL", "WEB", "ADDRESS", "QTH", "RIG", "RX_PWR", "CONTACTED_OP", "EQ_CALL", "QSL_VIA"}
_AREA = {"DXCC", "COUNTRY", "CONT", "CQZ", "ITUZ", "PFX", "REGION", "STATE", "VE_PROV", "CNTY", "CNTY_ALT", "ARRL_SECT"}
_POSITION = {"GRIDSQUARE", "GRIDSQUARE_EXT", "VUCC_GRIDS", "LAT", "LON", "ALTITUDE", "DISTANCE", "USACA_COUNTIES"}
_REFERENCES = {"IOTA", "IOTA_ISLAND_ID", "POTA_REF", "SOTA_REF", "WWFF_REF", "SIG_INFO", "DARC_DOK"}
_EXCHANGE = {"SRX", "SRX_STRING", "CLASS", "CHECK", "PRECEDENCE", "FISTS", "FISTS_CC", "SKCC", "TEN_TEN", "UKSMG"}
_ONE_QSO = {"TIME_OFF", "QSO_DATE_OFF", "QSLMSG_RCVD", "CREDIT_GRANTED", "CREDIT_SUBMITTED", "AWARD_GRANTED"}
_OTHER_STATION = _PERSON | _AREA | _POSITION | _REFERENCES | _EXCHANGE | _ONE_QSO
_CONFIRMATION = re.compile(r"(\w+_)?(QSL_RCVD(_VIA)?|QSL[RS]DATE|QSO_(UP|DOWN)LOAD_DATE)")


@lru_cache(maxsize=4096)
def may_be_shared(name: str) -> bool:
    """Say whether a field describes the own station or the conditions, so that the next QSO may take it too."""
    return name in _OWN_STATION or name in _CONDITIONS or bool(_OWN_BY_NAME.fullmatch(name))


def describes_own_station(name: str) -> bool:
    """Say whether a field is about the own station, and so holds until that changes. The sent exchange is not."""
    return may_be_shared(name) and name not in _CONDITIONS and name not in ("STX", "STX_STRING")


def describes_other_station(name: str) -> bool:
    """Say whether a field is surely about one station or one QSO. A comment, or a user's own field, may be either."""
    kept_for = reference_fields.read_name(name)
    if kept_for:
        return not kept_for.mine
    return name.removesuffix("_INTL") in _OTHER_STATION or bool(_CONFIRMATION.fullmatch(name))
