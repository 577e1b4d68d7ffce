"""Setting up an online logbook: its address and key, a test of both, and the usual station location."""

from contextlib import closing
from functools import partial

from qsopad.app.config import settings
from qsopad.app.config.accounts import Account, LogbookName
from qsopad.app.config.storing import store_settings
from qsopad.app.editor.dialogs.form import Question
from qsopad.app.editor.workspace import Workspace
from qsopad.app.station.logbooks import keys
from qsopad.app.station.logbooks.catalog import LOGBOOKS
from qsopad.app.station.logbooks.logbook import Logbook, StationLocation, UploadStopped
from qsopad.app.station.logbooks.web_logbook import IN_THE_CLEAR
from qsopad.app.station.web import is_in_the_clear
from qsopad.formats.io.progress import Tick
from qsopad.formats.qso.problem import InputError

_ADVICE = {
    LogbookName.LOTW: "qsopad signs and sends through your own TQSL. Give its path only if it is in an unusual place, "
    "and a passphrase only if your certificate has one.",
    LogbookName.WAVELOG: "Make a key that may write, under API in Wavelog's user menu.",
    LogbookName.CLOUDLOG: "Make a key that may write, under API Keys in Cloudlog's user menu.",
    LogbookName.QRZ: "The key is in your logbook's settings on qrz.com. Uploading needs a subscription.",
}


async def set_up_logbook(workspace: Workspace) -> None:
    accounts = workspace.resources.settings.accounts
    names = list(LogbookName)
    options = [f"{name.title_text} (set up already)" if name in accounts else name.title_text for name in names]
    name = names[await workspace.prompts.choose("Set up an online logbook", options)]
    logbook, locations = await _ask_until_it_works(workspace, accounts.get(name, Account(name)))
    location = await _choose_location(workspace, name, locations)
    account = logbook.account._replace(station=location.id, is_faulty=False)
    report = [f"{name.title_text} is set up for {_described(location)}."]
    if logbook.key:
        kept = await workspace.prompts.in_background("Keeping the key", lambda _: _keep(account, logbook.key))
        report.append(f"The {'passphrase' if name is LogbookName.LOTW else 'key'} is {kept.where}.")
    store_settings({name.value: {setting: getattr(account, setting) for setting in name.setting_names}})
    accounts[name] = account
    await workspace.prompts.tell(name.title_text, "\n\n".join(report))


def _keep(account: Account, key: str) -> keys.KeptKey:
    known = keys.find(account)
    return known if known.text == key else keys.keep(account, key)


async def _ask_until_it_works(workspace: Workspace, account: Account) -> tuple[Logbook, list[StationLocation]]:
    """Show the form again, with the reason, for as long as the test fails."""
    name = account.name
    message = _ADVICE[name]
    if keys.in_environment(account):
        message += f" {name.key_variable} is set, and is used in the place of a key that is typed here."
    complaint = ""
    key = ""
    while True:
        account, key = await _ask(workspace, account, key, message + complaint)
        if is_in_the_clear(account.address):
            await workspace.prompts.confirm("Not encrypted", IN_THE_CLEAR, "Use it anyway")
        try:
            return await workspace.prompts.in_background("Testing", partial(_test, workspace, account, key))
        except UploadStopped as notice:
            complaint = f"\n\n✗ {notice}"


async def _ask(workspace: Workspace, account: Account, key: str, message: str) -> tuple[Account, str]:
    title = f"Set up {account.name.title_text}"
    is_known = account.name in workspace.resources.settings.accounts
    key_example = "empty keeps the one that you gave" if is_known else ""
    if account.name is LogbookName.LOTW:
        program = Question("TQSL", account.tqsl, example="found by itself")
        passphrase = Question("Passphrase", key, example=key_example, is_secret=True)
        path, key = await workspace.prompts.ask(title, program, passphrase, message=message)
        return account._replace(tqsl=path.strip().strip('"')), key
    address = Question("Address", account.url or account.address, example="https://log.example.org")
    secret = Question("Key", key, example=key_example, is_secret=True)
    url, key = await workspace.prompts.ask(title, address, secret, message=message, check=_check_address)
    return account._replace(url=url.strip()), key.strip()


def _check_address(answers: list[str]) -> None:
    if not settings.is_url(answers[0].strip()):
        raise InputError("The address must start with https:// or http://")


def _test(workspace: Workspace, account: Account, key: str, _: Tick) -> tuple[Logbook, list[StationLocation]]:
    key = keys.in_environment(account) or key or keys.find(account).text
    if not key and account.name is not LogbookName.LOTW:
        raise UploadStopped("type or paste the key for this address")
    with closing(LOGBOOKS[account.name](account, key, workspace.resources)) as logbook:
        locations = logbook.locations()
    if not locations:
        raise UploadStopped(f"there is no station location yet: make one in {logbook.title}")
    return logbook, locations


async def _choose_location(
    workspace: Workspace, name: LogbookName, locations: list[StationLocation]
) -> StationLocation:
    if len(locations) == 1:
        return locations[0]
    message = "Which is your usual station location? QSOs from a park or another place are not filed under it."
    return locations[await workspace.prompts.choose(name.title_text, list(map(_described, locations)), message)]


def _described(location: StationLocation) -> str:
    return f"{location.place.call}: {location.in_words()}" if location.place.call else location.in_words()
