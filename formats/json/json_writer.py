"""JSON: a list of objects, ADIF field name to exact text, in field order."""

import json

from qsopad.formats.io.output import UNNAMED, Output
from qsopad.formats.qso.record import Log


def write(log: Log) -> Output:
    """Write one QSO on each line."""
    encoder = json.JSONEncoder()
    records = ",\n".join([encoder.encode(qso.fields) for qso in log.qsos])
    text = f"[\n{records}\n]\n" if records else "[]\n"
    return Output(log, files={UNNAMED: text.encode()})
