"""A spreadsheet's workbook."""

from qsopad.app.convert.description import Format, Recognition, Sample, register
from qsopad.app.convert.table_options import TABLE_FLAGS, read_table


def _is_workbook(sample: Sample) -> bool:
    """Any other zip has been unpacked or refused before."""
    return sample.content.startswith(b"PK\x03\x04")


FORMAT = Format(
    name="xlsx",
    title="XLSX",
    suffixes=(".xlsx", ".xlsm"),
    recognition=Recognition(is_certain=_is_workbook),
    read=read_table,
    read_flags=TABLE_FLAGS,
    record_ends=(),
    is_table=True,
)
register(FORMAT)
