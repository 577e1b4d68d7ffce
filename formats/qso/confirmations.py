"""The ways in which a QSO is confirmed, and the fields that say so."""

from collections.abc import Mapping
from enum import Enum


class Confirmation(Enum):
    """Each has its name for the user, the field for its status, the value that means yes, and its date's field."""

    LOTW = ("LoTW", "LOTW_QSL_RCVD", "Y", "LOTW_QSLRDATE")
    EQSL = ("eQSL", "EQSL_QSL_RCVD", "Y", "EQSL_QSLRDATE")
    QRZ = ("QRZ", "APP_QRZLOG_STATUS", "C", "APP_QRZLOG_QSLDATE")
    CARD = ("card", "QSL_RCVD", "Y", "QSLRDATE")

    def __init__(self, title: str, status_field: str, yes: str, date_field: str) -> None:
        self.title = title
        self.status_field = status_field
        self.yes = yes
        self.date_field = date_field

    def is_in(self, fields: Mapping[str, str]) -> bool:
        """Say whether a QSO is confirmed in this way. V, for verified, is older ADIF's way to say more than yes."""
        return fields.get(self.status_field, "").upper() in (self.yes, "V")


STATUS_FIELDS = frozenset(each.status_field for each in Confirmation)


def confirmations_in(fields: Mapping[str, str]) -> list[Confirmation]:
    """List the ways in which a QSO is confirmed."""
    if STATUS_FIELDS.isdisjoint(fields.keys()):
        return []
    return [each for each in Confirmation if each.is_in(fields)]


_PLACE = ("DXCC", "COUNTRY", "CQZ", "ITUZ", "STATE", "CNTY", "GRIDSQUARE", "VUCC_GRIDS", "IOTA")
REPORTED_DETAILS = {
    Confirmation.LOTW: _PLACE,
    Confirmation.EQSL: (*_PLACE, "APP_EQSL_AG", "QSLMSG_RCVD"),
    Confirmation.QRZ: (*_PLACE, "NAME", "QTH"),
}
"""What a report may fill in. The rest is our own upload again or, at eQSL, the other station's side of the QSO."""
