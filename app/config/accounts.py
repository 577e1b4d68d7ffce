"""The online logbooks, and what the settings say of each."""

from enum import StrEnum
from typing import NamedTuple

QRZ_URL = "https://logbook.qrz.com/api"


class LogbookName(StrEnum):
    """As `--to` and the headings in the settings spell it."""

    LOTW = "lotw"
    WAVELOG = "wavelog"
    CLOUDLOG = "cloudlog"
    QRZ = "qrz"

    @property
    def title_text(self) -> str:
        return {"lotw": "LoTW", "qrz": "QRZ"}.get(self.value, self.value.capitalize())

    @property
    def key_variable(self) -> str:
        """The variable of the environment that may hold its key."""
        return f"QSOPAD_{self.value.upper()}_KEY"

    @property
    def setting_names(self) -> tuple[str, ...]:
        if self is LogbookName.LOTW:
            return ("tqsl", "station")
        return ("url",) if self is LogbookName.QRZ else ("url", "station")


class Account(NamedTuple):
    """How to reach one logbook. Its key is never in the settings."""

    name: LogbookName
    url: str = ""
    station: str = ""
    """The usual station location: its id, or in TQSL its name."""
    tqsl: str = ""
    """The program, if it is not in a usual place."""
    is_faulty: bool = False
    """Its table in the settings could not be read."""

    @property
    def address(self) -> str:
        """The server, spelt in one way. Empty for LoTW, which only TQSL reaches."""
        if self.name is LogbookName.QRZ:
            return self.url or QRZ_URL
        address = self.url.rstrip("/")
        for ending in ("/qso", "/v2", "/api", "/index.php"):
            address = address.removesuffix(ending)
        return address

    @property
    def label(self) -> str:
        """What its key and its sent QSOs are kept under, so that neither is used for another server."""
        return f"{self.name} {self.address}".strip()
