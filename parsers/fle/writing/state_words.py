"""Writes the words that stay in force for the lines below: date, time, band, mode and frequency."""

from datetime import datetime
from functools import lru_cache

from qsopad.formats.adif.tables import BANDS, MODES, SUBMODES, band_of
from qsopad.formats.record import Fields, clock_seconds, dashed, date_and_time, day_number, moment, to_moment
from qsopad.parsers.fle.reading.times import with_colons
from qsopad.parsers.fle.state import TUNING_FIELDS, State
from qsopad.parsers.fle.writing.composer import Composer, is_word

_FIRST_MOMENT = to_moment(datetime.min)
_LAST_MOMENT = to_moment(datetime.max)


def set_date(composer: Composer, fields: Fields) -> str:
    """Add a date line if one is due, and give the shortest word for the time; empty if no word can say it."""
    state = composer.state
    date = fields.get("QSO_DATE", "")
    clock = fields.get("TIME_ON", "")
    utc = moment(fields) if state.setup.offset else None
    if utc and not _FIRST_MOMENT <= utc + state.setup.offset <= _LAST_MOMENT:
        return ""  # No calendar has its local date, so only `<field:value>`s can say when it was.
    if utc:
        date, clock = date_and_time(utc + state.setup.offset, seconds=len(clock) > 4)

    day = day_number(date)
    needs_date = day is not None and (day != state.day or "QSO_DATE" in state.setup.held)
    if needs_date:
        composer.add_if_sound(f"date {dashed(date)}")

    if clock_seconds(clock) is None:
        return ""
    if len(clock) > 4:
        return with_colons(clock)
    is_later_in_the_hour = not needs_date and clock[:2] == state.clock[:2] and clock >= state.clock
    return clock[2:] if is_later_in_the_hour else clock


def tuning_words(composer: Composer, fields: Fields) -> list[str]:
    """List the words for a QSO's band, mode and frequency, as far as those are not in force already."""
    band = fields.get("BAND", "").lower()
    frequency = fields.get("FREQ", "")
    in_force = _with_held_tuning(composer.state)
    is_new_band = band in BANDS and band != in_force.band.lower()
    is_new_frequency = frequency != in_force.frequency
    must_clear_frequency = is_new_frequency and not frequency

    words = []
    if is_new_band or (must_clear_frequency and band in BANDS):
        words.append(band)
    mode = _mode_word(fields.get("MODE", ""), fields.get("SUBMODE", ""), in_force.mode, in_force.submode)
    if mode:
        words.append(mode)
    if (is_new_frequency or is_new_band) and _is_typable(frequency, band):
        words.append(frequency)
    return words


def _with_held_tuning(state: State) -> State:
    """Give a state with the band, frequency and mode that the next QSO would inherit, from a `<field:value>` too."""
    held = state.setup.held
    if held.keys().isdisjoint(TUNING_FIELDS):
        return state
    state = state.with_tuning(held.get("BAND", state.band), held.get("FREQ", state.frequency))
    return state.with_mode(held.get("MODE", state.mode), held.get("SUBMODE", state.submode))


@lru_cache(maxsize=4096)
def _is_typable(frequency: str, band: str) -> bool:
    """Tell whether a frequency can be typed as a word without changing the QSO's band."""
    if not is_word(frequency, "FREQUENCY"):
        return False
    its_band = band_of(frequency)
    return bool(its_band) and band in ("", its_band)


@lru_cache(maxsize=1024)
def _mode_word(mode: str, submode: str, mode_in_force: str, submode_in_force: str) -> str:
    """Give the word for a QSO's submode or mode; empty if that is in force already, or ADIF does not know it."""
    mode = mode.upper()
    submode = submode.upper()
    if SUBMODES.get(submode) == mode:
        name = submode
    elif mode in MODES:
        name = mode
    else:
        return ""
    is_new_mode = mode != mode_in_force.upper()
    is_new_submode = submode in ("", name) and submode != submode_in_force.upper()
    return name.lower() if is_new_mode or is_new_submode else ""
