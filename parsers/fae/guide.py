"""What the editor shows to teach FAE. The help fits an 80x24 terminal, and a test parses it."""

from qsopad.parsers.editing import Example, Guide

GUIDE = Guide(
    help=(
        Example("field Wind N 0 12", "Your own field: name, type, limits"),
        Example("alias @ NAME", "A short word or sign for longer text"),
        Example("STATION_CALLSIGN K1ABC", "A factor: it applies to all QSOs under it"),
        Example("2024-03-01 TX_PWR 5", "Any ADIF name in capitals, then its value"),
        Example("  20m CW 599 599", "Indent two spaces for each level"),
        Example("    - 1235 W1AW @Hiram", "A dash starts a record: one QSO"),
        Example("    - 1240 14.062 DL1ABC 559", "Date, time, MHz, band, mode, reports, park"),
        Example('      QTH "Bad Ems" Wind 3', "and call need no name. More lines can follow"),
        Example("      COMMENT :to the line's end", ""),
        Example("  40m SSB TIME_ON CALL NAME", "Names alone: each record gives the values"),
        Example("    - 1300 G4ABC Bob", "A - alone skips one of the names"),
        Example("      NOTES ...", "Three dots start a text of several lines"),
        Example("        any lines // any text", ""),
        Example("// a comment", "Tab and Shift+Tab change the indent"),
    ),
    first_steps=(
        Example("STATION_CALLSIGN K1ABC", ""),
        Example("{today} 20m CW", "for all under it"),
        Example("  - 1235 W1AW", "a QSO"),
        Example("  - 1240 DL1ABC 559 579", ""),
    ),
)
