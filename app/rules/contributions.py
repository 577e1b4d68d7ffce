"""Applies a programme's rules to one QSO. `Progress`, in formats/programmes/activations.py, adds the results up."""

from qsopad.app.rules.duplicates import programme_keys
from qsopad.formats.programmes.activations import Activation, Contribution, activations
from qsopad.formats.programmes.eligibility import Eligibility
from qsopad.formats.programmes.model import Programme
from qsopad.formats.qso.record import Fields

_ACTIVATION_FIELDS = ("MY_SIG", "MY_SIG_INFO", "MY_STATE", "STATION_CALLSIGN", "OPERATOR", "QSO_DATE")
"""All that a QSO's activations depend on, besides the programme's own field."""


class ProgrammeRules:
    """Says what QSOs bring to one programme's activations, quickly where they differ only in their call and time."""

    def __init__(self, programme: Programme) -> None:
        self.programme = programme
        self._eligibility = Eligibility(programme)
        self._activation_fields = (*_ACTIVATION_FIELDS, programme.my_field)
        self._last_values: list[str | None] = []
        self._last_activations: list[Activation] = []

    def activations(self, fields: Fields) -> list[Activation]:
        """Give the activations that a QSO was made for, whether it counts or not."""
        if not self.programme.has_progress:
            return []
        if self.programme.my_field not in fields and "MY_SIG_INFO" not in fields:
            return []
        values = list(map(fields.get, self._activation_fields))
        if values != self._last_values:
            self._last_activations = activations(self.programme, fields)
            self._last_values = values
        return self._last_activations

    def contributions(self, made_for: list[Activation], fields: Fields) -> list[Contribution]:
        """Give what a QSO brings to each of its activations; nothing if the upload will not hold it."""
        if not self._eligibility.is_counted(fields):
            return []
        programme = self.programme
        dupe_keys = programme_keys(programme, programme.dupe, fields)
        if programme.counted == programme.dupe:
            counted = dupe_keys
        else:
            counted = programme_keys(programme, programme.counted, fields)
        is_between_references = bool(programme.references(fields, mine=False))
        return [Contribution(activation, counted, dupe_keys, is_between_references) for activation in made_for]
