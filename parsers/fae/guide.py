"""What the editor shows to teach FAE. The help fits an 80x24 terminal, and a test parses it."""

from qsopad.parsers.editing import Guide, GuideLine

GUIDE = Guide(
    help=(
        GuideLine("field Wind N 0 12", "Your own field: name, type, limits"),
        GuideLine("alias @ NAME", "A short word or sign for longer text"),
        GuideLine("STATION_CALLSIGN K1ABC", "A factor: it applies to all QSOs under it"),
        GuideLine("2024-03-01 TX_PWR 5", "Any ADIF name in capitals, then its value"),
        GuideLine("  20m CW 599 599", "Indent two spaces for each level"),
        GuideLine("    - 1235 W1AW @Hiram", "A dash starts a record: one QSO"),
        GuideLine("    - 1240 14.062 DL1ABC 559", "Date, time, MHz, band, mode, reports, park"),
        GuideLine('      QTH "Bad Ems" Wind 3', "and call need no name. More lines can follow"),
        GuideLine("      COMMENT :to the line's end", ""),
        GuideLine("  40m SSB TIME_ON CALL NAME", "Names alone: each record gives the values"),
        GuideLine("    - 1300 G4ABC Bob", "A - alone skips one of the names"),
        GuideLine("      NOTES ...", "Three dots start a text of several lines"),
        GuideLine("        any lines // any text", ""),
        GuideLine("// a comment", "Tab and Shift+Tab change the indent"),
    ),
    first_steps=(
        GuideLine("STATION_CALLSIGN K1ABC", ""),
        GuideLine("{today} 20m CW", "for all under it"),
        GuideLine("  - 1235 W1AW", "a QSO"),
        GuideLine("  - 1240 DL1ABC 559 579", ""),
    ),
)
