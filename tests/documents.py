"""Opens logs that are written as lines, edits them and reads their problems, as several tests do."""

from qsopad.app.convert import exporting, reading
from qsopad.app.convert.requests import WriteOptions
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
    return reading.read(content, f"log.{document.kind}", document.resources)


def exported(document, target, **options):
    """Export a document's text as the command line does with --skip-errors."""
    resources = document.resources
    write_options = WriteOptions(skip_errors=True, **options)
    return exporting.prepare(read_afresh(document), exporting.targets(resources)[target], write_options, resources)
