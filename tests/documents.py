"""Opens logs that are written as lines, edits them and reads their problems, as several tests do."""

from qsopad.app.convert import exporting, reading
from qsopad.app.convert.requests import WriteOptions
from qsopad.app.document.changes.merge.logs import plan_merge
from qsopad.app.document.changes.merge.writing import merged_text, our_document
from qsopad.app.document.core.document import Document
from qsopad.app.reference.resources import Resources


def opened(*lines, kind="fle"):
    """Give a document that has been read to its end."""
    return Document(list(lines), kind, Resources()).finish()


def problems_by_line(document):
    """Give each problem with the index of its line."""
    document.finish()
    return [(index, problem) for index in document.problem_lines() for problem in document.problems_at(index)]


def problems_in(document):
    return [problem for _, problem in problems_by_line(document)]


def insert_below(document, index, *lines):
    document.replace(index, index + 1, [document.lines[index], *lines])


def append(document, *lines):
    insert_below(document, len(document.lines) - 1, *lines)


def read_afresh(document):
    """Read a document's text as the command line does."""
    content = "\n".join(document.lines).encode()
    return reading.read(content, f"log.{document.shorthand}", document.resources)


def plan_for(document, other):
    """Work out what merging a log would do."""
    return plan_merge(our_document(document), other, document.resources.contests)


def merged(document, other):
    """Give a new document, with a log merged in."""
    return opened(*merged_text(document, plan_for(document, other)).lines, kind=document.shorthand)


def adi_of(*records, header=""):
    """Write an ADI file. Unless a record says otherwise, it is of a QSO on 20 m CW on 1 March 2024."""
    usual = {"qso_date": "20240301", "band": "20m", "mode": "CW"}
    lines = [
        " ".join(f"<{name}:{len(value)}>{value}" for name, value in (usual | each).items() if value) for each in records
    ]
    return header + "".join(f"{line} <eor>\n" for line in lines)


def log_of(*records, header=""):
    return reading.read(adi_of(*records, header=header).encode(), "other.adi", Resources())


def exported(document, target, **options):
    """Export a document's text as the command line does with --skip-errors."""
    resources = document.resources
    write_options = WriteOptions(skip_errors=True, **options)
    return exporting.prepare(read_afresh(document), exporting.targets(resources)[target], write_options, resources)
