"""Tells what format a file has: by its content first, and its name second."""

import re
from pathlib import PurePath

from qsopad.app.convert import registry
from qsopad.app.convert.description import Format, Recognition, Sample, Sign
from qsopad.formats.io.encoding import opening_text
from qsopad.formats.io.limits import DETECTION_BYTES
from qsopad.formats.qso.problem import InputError

SUFFIXES = registry.readable_suffixes()
"""The suffixes of the files that can be opened."""
PACKED_SUFFIXES = (".zip", ".gz")
_REMARK = r"^[ \t]*+(?:#|//).*|\{[^{}]*+\}"


def format_of(content: bytes, name: str) -> Format:
    """Tell a file's format. Raises InputError for a binary file that no format claims."""
    named = format_by_name(name)
    try:
        head = opening_text(content, DETECTION_BYTES)
    except InputError:
        binary_format = _certain_format(Sample(content, head="", text="", named=named))
        if binary_format:
            return binary_format
        raise
    return _format_by_content(_sample_of(content, head, named)) or named or registry.DEFAULT


def is_log(content: bytes) -> bool:
    """Say whether a file's start is like that of any format. Raises InputError for a binary file."""
    return bool(_format_by_content(_sample_of(content, opening_text(content, DETECTION_BYTES), named=None)))


def format_by_name(name: str) -> Format | None:
    """Give the format that a file's suffix claims, if any."""
    return registry.readable_suffixes().get(PurePath(name).suffix.lower())


def _sample_of(content: bytes, head: str, named: Format | None) -> Sample:
    head = head.replace("\r", "\n").replace("\xa0", " ")
    return Sample(content, head, text=re.sub(_REMARK, "", head, flags=re.M), named=named)


def _format_by_content(sample: Sample) -> Format | None:
    return _certain_format(sample) or _format_by_signs(sample) or _likely_format(sample)


def _recognitions() -> list[tuple[Format, Recognition]]:
    return [(each, each.recognition) for each in registry.readable().values() if each.recognition]


def _certain_format(sample: Sample) -> Format | None:
    for candidate, recognition in _recognitions():
        if recognition.is_certain and recognition.is_certain(sample):
            return candidate
    return None


def _format_by_signs(sample: Sample) -> Format | None:
    first = _first_sign(sample)
    for candidate, recognition in _recognitions():
        if recognition.outweighs and recognition.outweighs(sample, first):
            return candidate
    return first.format if first else None


def _first_sign(sample: Sample) -> Sign | None:
    signs = []
    for candidate, recognition in _recognitions():
        if recognition.sign:
            match = re.search(recognition.sign, sample.text, re.I | re.M)
            if match:
                signs.append(Sign(match.start(), candidate))
    return min(signs, key=lambda sign: sign.position, default=None)


def _likely_format(sample: Sample) -> Format | None:
    for candidate, recognition in _recognitions():
        if recognition.is_likely and recognition.is_likely(sample):
            return candidate
    return None
