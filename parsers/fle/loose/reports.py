"""Signal reports as they are spoken or labelled: `5 by 9`, `20 over`, `59/57`, `rcvd 44 sent 57`."""

import re

from qsopad.formats.qso.modes import Reports, report_fits
from qsopad.parsers.fle.loose import vocabulary
from qsopad.parsers.fle.loose.line import SETTLED, LooseLine, Setting
from qsopad.parsers.fle.terms import Rule

REPORT_RULES: tuple[Rule, ...] = ("report", "spelt_report")
USUAL_PAIR = re.compile(r"5[1-9](?:5[1-9]|4[3-8]|33)|4444|3333")
"""Four digits that are more likely two reports than a park."""
_SENT = ("RST_SENT",)
_RECEIVED = ("RST_RCVD",)
_READABILITIES = {"THREE": "3", "THIRTY": "3", "FOUR": "4", "FORTY": "4", "FIVE": "5", "FIFTY": "5"}
_CREDIBLE = re.compile(r"[1-5][1-9N](?:[1-9N]|[AS]|\+[0-9]{0,2})?|[1-9]|[+-][0-9]{1,2}")
_ONE_REPORT = r"[1-5][1-9N][1-9N]?(?:\+[0-9]{0,2})?|[+-][0-9]{1,2}"
_TWO_REPORTS = (
    re.compile(rf"({_ONE_REPORT})[/,-]({_ONE_REPORT})"),
    re.compile(r"(5[1-9]|4[1-8]|3[1-5])(5[1-9]|4[1-8]|3[1-5])"),
    re.compile(r"([3-5][1-9N][9N])([3-5][1-9N][9N])"),
)
_TWO_DIGITS = re.compile(r"5 [1-9]|4 [1-7]|3 [1-5]")
_WITH_LABEL = re.compile(rf"(?i)(?P<label>[A-Z]+(?:[:=]|-(?=[3-5][1-9]))?)(?P<report>{_ONE_REPORT}|[1-5][X/][1-9])")
_PHRASES = (
    (re.compile(r"(5[1-9]|S?9) (?:PLUS |\+ ?)?([1-6]0|1?5) ?(?:DB )?OVER(?: S?9)?"), r"59+\2"),
    (re.compile(r"(59|S?9) ?(?:PLUS ?|\+ ?)([1-6]0|1?5)(?: ?DB)?"), r"59+\2"),
    (re.compile(r"([1-6]0|15) ?(?:DB )?OVER(?: S?9)?"), r"59+\1"),
    (re.compile(r"(59|S9)(?: ?PLUS| \+)"), r"59+"),
    (re.compile(r"([1-5]) (?:BY|AND|X|&|/) ([1-9]) (?:BY|X) ([1-9])"), r"\1\2\3"),
    (re.compile(r"([1-5]) (?:BY|AND|X|&|/) ([1-9])"), r"\1\2"),
    (re.compile(r"[QR]([1-5]) ?S([1-9])"), r"\1\2"),
    (re.compile(r"S([1-9])"), r"5\1"),
    (re.compile(r"59\+\++"), "59+"),
    (re.compile(r"ENN"), "599"),
    (re.compile(r"([3-5])&([1-9])|([45])\.([5-9])"), r"\1\2\3\4"),
)
"""The longest that fits is taken."""
_MOST_WORDS_OF_A_PHRASE = 5
_WORDS_OF_REPORTS = {"ENN", *_READABILITIES, *vocabulary.NUMBERS}
_AFTER_A_MEASURE = vocabulary.UNITS | {"NOISE", "QRM", "QRN"}
_LABELS_THAT_MAY_FOLLOW = ("SENT", "SNT", "RCVD", "RECD", "RECEIVED", "TX", "RX")


def is_credible(word: str) -> bool:
    """Tell whether a bare word could be a report in some mode."""
    return bool(_CREDIBLE.fullmatch(word))


def both_in(word: str, reports: Reports) -> tuple[str, ...]:
    """Take apart two reports in one bare word, as in `59/57`; nothing for any other word."""
    for pattern in _TWO_REPORTS:
        match = pattern.fullmatch(word)
        if match and not report_fits(word, reports) and (reports is Reports.DECIBELS) == (word[0] in "+-"):
            return match.groups()
    return ()


def with_spoken(line: LooseLine, setting: Setting) -> LooseLine:
    """Make one word of each report, and note on it whose it is if a label says so."""
    if setting.reports is not Reports.DECIBELS:
        for position in line.after_call("stray", "second_call", "frequency", *REPORT_RULES):
            line = _with_phrase_at(line, position)
        line = _with_single_digits_joined(line, setting)
    return _with_labels(line)


def _with_phrase_at(line: LooseLine, first: int) -> LooseLine:
    if line.said(first).isalpha() and line.said(first) not in _WORDS_OF_REPORTS:
        return line
    words = [line.said(position) for position in range(first, first + _MOST_WORDS_OF_A_PHRASE)]
    digits = [vocabulary.NUMBERS.get(word, word) for word in words]
    for count in range(_MOST_WORDS_OF_A_PHRASE, 0, -1):
        if not all(words[:count]) or line.said(first + count) in _AFTER_A_MEASURE:
            continue
        phrase = " ".join(digits[:count])
        for pattern, report in _PHRASES:
            match = pattern.fullmatch(phrase)
            if match:
                return line.joined(range(first, first + count), match.expand(report), "report")
    readability = _READABILITIES.get(words[0], words[0])
    if readability in ("3", "4", "5") and words[1] in vocabulary.NUMBERS and words[2] not in vocabulary.UNITS:
        return line.joined([first, first + 1], readability + digits[1], "report")
    return line


def _with_single_digits_joined(line: LooseLine, setting: Setting) -> LooseLine:
    """Join the digits of reports that are typed one by one, as in `5 9 5 7`."""
    positions = line.after_call("report")
    digits = [line.said(position) for position in positions]
    length = len(setting.reports.value)
    if len(digits) not in (3, 4, 6) or len(digits) % length or any(len(digit) != 1 for digit in digits):
        return line
    groups = [positions[start : start + length] for start in range(0, len(positions), length)]
    texts = ["".join(map(line.said, group)) for group in groups]
    if all(report_fits(text, setting.reports) for text in texts):
        for group, text in zip(groups, texts, strict=True):
            line = line.joined(group, text, "report")
    return line


def readings_of_two_digits(line: LooseLine, setting: Setting) -> list[LooseLine]:
    """Read `5 7` among loose words both as one spoken report, and as the shorthand's two short ones."""
    positions = line.after_call(*REPORT_RULES)
    digits = " ".join(map(line.said, positions))
    is_loose = any(word.rule == SETTLED for word in line.words)
    if not is_loose or setting.reports is not Reports.VOICE or not _TWO_DIGITS.fullmatch(digits):
        return [line]
    if positions[1] > positions[0] + 1 or any(line.words[position].fields for position in positions):
        return [line]
    first, second = digits.split()
    spoken = line.joined(positions, first + second, "report").saying(f"sent {first}{second}")
    return [spoken, line.saying(f"sent 5{first}, received 5{second}")]


def _with_labels(line: LooseLine) -> LooseLine:
    line = _with_labels_apart(line)
    said = {line.said(position) for position in line.after_call("stray")}
    labels = {position: _field_of(line.said(position), said) for position in line.after_call("stray")}
    labels = {position: fields for position, fields in labels.items() if fields}
    may_follow = all(line.said(label) in _LABELS_THAT_MAY_FOLLOW and _is_report(line, label - 1) for label in labels)
    stand_after = may_follow and not all(_report_after(line, label) for label in labels)
    for label, fields in labels.items():
        report = label - 1 if stand_after else _report_after(line, label)
        if report:
            is_to_me = line.said(label + 1) == "ME"  # As in `gave me 44`.
            word = line.words[report]._replace(fields=_RECEIVED if is_to_me else fields)
            line = line.without(label, *range(label, report)).changed({report: word})
    return line


def _with_labels_apart(line: LooseLine) -> LooseLine:
    """Cut `s57` and `rcvd:44` into a label and a report."""
    for position in reversed(line.after_call("stray", "second_call")):
        match = _WITH_LABEL.fullmatch(line.words[position].text)
        label = match["label"].rstrip(":=-").upper() if match else ""
        if match and label in vocabulary.SENT | vocabulary.RECEIVED | {"RST"}:
            line = line.cut(position, match.groups())
            line = line.joined([position + 1], re.sub("(?i)[x/]", "", match["report"]), "report")
    return line


def _field_of(label: str, said: set[str]) -> tuple[str, ...]:
    """Give the field that a word is a label for. `said` are the line's words."""
    if label in vocabulary.SENT or (label == "TX" and "RX" in said):
        return _SENT
    is_no_state = (label == "ME" and not said.isdisjoint(vocabulary.SENT - {"UR"})) or (label == "IN" and "OUT" in said)
    return _RECEIVED if label in vocabulary.RECEIVED or is_no_state else ()


def _is_report(line: LooseLine, position: int) -> bool:
    is_counted = line.said(position + 1) in vocabulary.UNITS
    return line.rule_at(position) in REPORT_RULES and is_credible(line.said(position)) and not is_counted


def _report_after(line: LooseLine, label: int) -> int | None:
    position = label + 1
    while line.said(position) in ("RST", "RS", "RPT", "RPRT", "REPORT", "IS", "A", "HIM", "HER", "ME"):
        position += 1
    return position if _is_report(line, position) else None


def with_both_ways(line: LooseLine) -> LooseLine:
    """Read `57 both ways` and `57 and 55` as two reports."""
    for position in line.after_call(*REPORT_RULES):
        if line.said(position + 1) in vocabulary.AND and _is_report(line, position) and _is_report(line, position + 2):
            return line.without(position + 1)
        if line.said(position + 1) in ("BOTH", "EACH") and _is_report(line, position):
            if line.said(position + 2) in ("WAY", "WAYS"):
                line = line.without(position + 2)
            return line.joined([position + 1], line.words[position].text, "report")
        if line.said(position - 1) == "BOTH" and _is_report(line, position):
            return line.joined([position - 1], line.words[position].text, "report")
    return line


def in_order(line: LooseLine, setting: Setting) -> LooseLine:
    """Write the sent report before the received one, each once. Call this when no other numbers are left."""
    positions = line.after_call(*REPORT_RULES)
    words = [line.words[position] for position in positions]
    if len(words) > 2:
        repeats = [positions[at] for at in range(1, len(words)) if words[at].bare == words[at - 1].bare]
        repeats = [position for position in repeats if not line.words[position].fields]
        return in_order(line.without(repeats[-1]), setting) if repeats else line
    if not words or not (words[0].fields == _RECEIVED or words[-1].fields == _SENT):
        return line
    if len(words) == 1 and words[0].fields == _RECEIVED:
        return line.settled(positions, f"{setting.reports.value} {words[0].text}", "report", *_RECEIVED)
    if len(words) == 1 or words[0].fields == words[1].fields:
        return line
    line = line.settled(positions[:1], words[1].text, "report", *_RECEIVED)
    return line.settled(positions[1:], words[0].text, "report", *_SENT)
