"""Which class serves each logbook, and opening one with its key."""

from qsopad.app.config.accounts import Account, LogbookName
from qsopad.app.reference.resources import Resources
from qsopad.app.station.logbooks import keys
from qsopad.app.station.logbooks.cloudlog import Cloudlog
from qsopad.app.station.logbooks.logbook import Logbook, UploadStopped
from qsopad.app.station.logbooks.lotw import Lotw
from qsopad.app.station.logbooks.qrz import Qrz
from qsopad.app.station.logbooks.wavelog import Wavelog

LOGBOOKS: dict[LogbookName, type[Logbook]] = {
    LogbookName.LOTW: Lotw,
    LogbookName.WAVELOG: Wavelog,
    LogbookName.CLOUDLOG: Cloudlog,
    LogbookName.QRZ: Qrz,
}


def open_logbook(name: LogbookName, resources: Resources) -> Logbook:
    """Make a logbook from the settings and its key. Nothing is contacted yet. Raises InputError."""
    account = resources.settings.accounts.get(name, Account(name))
    if account.is_faulty:
        raise UploadStopped(f"there is a mistake under [{name}] in the settings")
    how = "Set it up with F9 in the editor, or"
    if name is not LogbookName.LOTW and not account.address:
        raise UploadStopped(f"it has no address. {how} put url under [{name}] in the settings")
    key = keys.find(account).text
    if name is not LogbookName.LOTW and not key:
        raise UploadStopped(f"it has no key for this address. {how} put the key in {name.key_variable}")
    return LOGBOOKS[name](account, key, resources)
