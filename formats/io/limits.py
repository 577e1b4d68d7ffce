"""Every size limit, in one place. docs/limits.md explains them to users."""

FILE_BYTES = 500_000_000
DETECTION_BYTES = 16_384
"""How much of a file is looked at to tell its format."""
TABLE_COLUMNS = 1000
WORKBOOK_CELLS = 30_000_000
"""With the empty ones that stand before a filled one."""
LINE_CHARACTERS = 100_000
PROBLEMS_IN_A_LINE = 100
OWN_CALLS = 20
COUNTRY_DATA_BYTES = 100_000_000
SPOT_REPLY_BYTES = 1_000_000
SPOTS_IN_A_REPLY = 2000
CALL_HISTORY_BYTES = 20_000_000
DESCRIPTION_BYTES = 1_000_000
FAE_LEVELS = 100
FAE_ALIAS_ELEMENTS = 10_000
LAYOUT_COLUMN_WIDTH = 200
