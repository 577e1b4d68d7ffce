"""XML as a stream of events with their places, and with entities and external references refused."""

import re
from contextlib import suppress
from typing import NoReturn, Protocol
from xml.parsers import expat

from qsopad.formats.io.encoding import decode
from qsopad.formats.qso.problem import Problem

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,80}encoding=[\"']([\w-]{1,20})")


class XmlError(Exception):
    """XML that cannot be read beyond a place."""

    def __init__(self, message: str, line: int, column: int, *, cut_off: bool = False) -> None:
        super().__init__(message)
        self.line = line
        self.column = column
        self.cut_off = cut_off
        """The text is well-formed as far as it goes, but ends too soon."""


class Handler(Protocol):
    """Takes the events. Names arrive in upper case and without their namespace prefix."""

    def start(self, name: str, attributes: dict[str, str], line: int, column: int) -> None: ...
    def text(self, text: str) -> None: ...
    def end(self, name: str) -> None: ...


def xml_text(content: bytes, named: str = "") -> tuple[str, list[Problem]]:
    """Decode an XML file, and give the warning for any guess. `named` is the codec that the user says it has.

    A declared code page counts only if the bytes are not UTF-8: many files declare wrongly.
    """
    text, encoding = decode(content, named)
    declared = _DECLARED_ENCODING.match(content)
    if declared and encoding.guess and not encoding.guess.is_mixed:
        with suppress(LookupError, ValueError):
            return content.decode(declared[1].decode()), []
    return text, encoding.warnings()


def parse_xml(text: str, handler: Handler, first_line: int = 1, first_column: int = 0) -> None:
    """Feed `handler` to the end of the text. Raises XmlError at the first thing that is not well-formed.

    For a part of a file, `first_line` and `first_column` say where it starts.
    """
    body = text.lstrip()
    lines_above = first_line - 1 + text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate()
    parser.buffer_text = True

    def in_file(line: int, column: int) -> tuple[int, int]:
        if line == 1:
            column = max(column + first_column, 0)
        return line + lines_above, column

    def start(name: str, attributes: dict[str, str]) -> None:
        line, column = in_file(parser.CurrentLineNumber, parser.CurrentColumnNumber)
        handler.start(_plain_name(name), {key.upper(): value for key, value in attributes.items()}, line, column)

    def end(name: str) -> None:
        handler.end(_plain_name(name))

    def refuse_entity(*_: object) -> NoReturn:
        line, column = in_file(parser.CurrentLineNumber, parser.CurrentColumnNumber)
        raise XmlError("XML entities are not supported: replace them with their text", line, column)

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = handler.text
    parser.EntityDeclHandler = refuse_entity
    parser.ExternalEntityRefHandler = refuse_entity
    parser.SkippedEntityHandler = refuse_entity
    is_at_end = False
    try:
        # The last argument says whether the text is complete. Expat takes no keywords.
        parser.Parse(body, False)
        is_at_end = True
        parser.Parse("", True)
    except expat.ExpatError as error:
        message = "the file ends here, before its XML is complete" if is_at_end else expat.ErrorString(error.code)
        line, column = in_file(error.lineno, error.offset)
        raise XmlError(message, line, column, cut_off=is_at_end) from None


def _plain_name(name: str) -> str:
    _, _, without_prefix = name.rpartition(":")
    return without_prefix.upper()
