"""Names the files that people mistake for a log, and says how to get a log out of each."""

import re
from collections.abc import Collection
from typing import NamedTuple

from qsopad.formats.io.encoding import opening_text
from qsopad.formats.io.limits import DETECTION_BYTES
from qsopad.formats.qso.problem import InputError


class OtherFile(NamedTuple):
    """A kind of file that cannot be read."""

    what: str
    advice: str

    def error(self, subject: str = "this") -> InputError:
        return InputError(f"{subject} is {self.what}, which qsopad cannot read: {self.advice}")


_SAVE_AS_TEXT = "save it as plain text, or copy a table in it to a spreadsheet and save that as .xlsx or CSV"
_SAVE_AS_TABLE = "save it as .xlsx or CSV"
_EXPORT = "export ADIF from the program that made it"
_UNPACK = "unpack it, and open the log that is in it"

_RICH_TEXT = OtherFile("rich text (RTF)", 'save it as plain text. In TextEdit, that is "Make Plain Text" under Format')
_WORD = OtherFile("a Word document", _SAVE_AS_TEXT)
_WEB_PAGE = OtherFile("a web page (HTML)", "download the log as ADIF, or open the page in a spreadsheet and save CSV")
_PICTURE = OtherFile("a picture", "type the log in, as shorthand or in a spreadsheet")
_JSON = OtherFile("JSON", "export the log as ADIF or CSV instead")

_BY_FIRST_BYTES = {
    rb"%PDF-\d": OtherFile("a PDF document", f"{_EXPORT}, or copy its text into a plain text file"),
    rb"\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP": _PICTURE,
    rb"\0\0\0.ftyp(?:hei|avif|mif1)": _PICTURE,
    rb"RIFF....(?:WAVE|AVI )|ID3[\2-\4]|OggS\0|\0\0\0.ftyp": OtherFile("a recording", "type the log in as shorthand"),
    rb"SQLite format 3\0": OtherFile("an SQLite database", _EXPORT),
    rb"\x00\x01\x00\x00Standard (?:Jet|ACE) DB": OtherFile("an Access database", _EXPORT),
    rb"7z\xbc\xaf\x27\x1c": OtherFile("a 7-Zip archive", _UNPACK),
    rb"Rar!\x1a\x07": OtherFile("a RAR archive", _UNPACK),
    rb"BZh\d1AY&SY": OtherFile("a bzip2 archive", _UNPACK),
    rb"\xfd7zXZ\0": OtherFile("an xz archive", _UNPACK),
    rb".{257}ustar(?:\0|  \0)": OtherFile("a tar archive", _UNPACK),
    rb"\x7fELF|MZ.\0|\xcf\xfa\xed\xfe": OtherFile("a program", _EXPORT),
}
_OLD_OFFICE_START = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_BY_OLD_OFFICE_STREAM = {
    "EncryptedPackage": OtherFile("an Office file with a password", "save it without a password, as .xlsx or CSV"),
    "WordDocument": _WORD,
    "Workbook": OtherFile("an old Excel workbook (.xls)", _SAVE_AS_TABLE),
}
_OLD_OFFICE = OtherFile("an old Excel (.xls) or other Office file", "save it as .xlsx, CSV or plain text")
_BY_FIRST_TEXT = {
    r"\{\\rtf": _RICH_TEXT,
    r"(?:<\?xml[^>]*+>\s*+)?(?:<!--.{0,500}?-->\s*+)?<(?:!doctype html|html|table)[\s>](?!.*<eo[hr]>)": _WEB_PAGE,
    r"(?:<\?xml[^>]*+>\s*+)?<(?:!doctype )?svg\s": _PICTURE,
    r"<\?xml.{0,500}urn:schemas-microsoft-com:office:spreadsheet": OtherFile("an Excel 2003 XML file", _SAVE_AS_TABLE),
    r"""\[\s*+\{\s*+"\w++"\s*+:""": _JSON,
    r"""\{\s*+"\w++"\s*+:\s*+["\[{]""": _JSON,
}
_BY_ZIP_MEMBER = {
    "word/document.xml": _WORD,
    "ppt/presentation.xml": OtherFile("a PowerPoint file", _SAVE_AS_TEXT),
    "xl/workbook.bin": OtherFile("a binary Excel workbook (.xlsb)", _SAVE_AS_TABLE),
    "Index/Document.iwa": OtherFile("a Numbers or Pages document", "export it as Excel, CSV or plain text"),
}
_OPEN_SPREADSHEET = OtherFile("an OpenDocument spreadsheet (.ods)", _SAVE_AS_TABLE)
_OPEN_DOCUMENT = OtherFile("an OpenDocument text or drawing", _SAVE_AS_TEXT)


def refuse_other_binary(content: bytes) -> None:
    """Raise InputError for a binary file of a well-known kind."""
    if content.startswith(_OLD_OFFICE_START):
        for stream, kind in _BY_OLD_OFFICE_STREAM.items():
            if stream.encode("utf-16-le") in content:
                raise kind.error()
        raise _OLD_OFFICE.error()
    for pattern, kind in _BY_FIRST_BYTES.items():
        if re.match(pattern, content, re.S):
            raise kind.error("this binary file")


def refuse_other_text(content: bytes) -> None:
    """Raise InputError for text that is marked up as no log is."""
    head = opening_text(content, DETECTION_BYTES).lstrip()
    if head.startswith(("{", "[", "<")):
        for pattern, kind in _BY_FIRST_TEXT.items():
            if re.match(pattern, head, re.I | re.S):
                raise kind.error()


def refuse_other_zip(content: bytes, members: Collection[str]) -> None:
    """Raise InputError for a document that is a zip only inside."""
    for member, kind in _BY_ZIP_MEMBER.items():
        if member in members:
            raise kind.error()
    if "mimetype" in members and "content.xml" in members:
        is_spreadsheet = b"opendocument.spreadsheet" in content[:DETECTION_BYTES]
        raise (_OPEN_SPREADSHEET if is_spreadsheet else _OPEN_DOCUMENT).error()
