"""What the editor shows to teach FLE. The help fits an 80x24 terminal, and a test tidies and parses it."""

from qsopad.parsers.editing import Guide, GuideLine

GUIDE = Guide(
    help=(
        GuideLine("mycall k1abc/p", "For all QSOs below. Also: operator mygrid"),
        GuideLine("mypota us-0001", "mysota mywwff qslmsg timezone interpolate …"),
        GuideLine("date 2024-03-01", 'In UTC. "day +" is the next day'),
        GuideLine("14062 cw", "kHz, MHz or band, and mode, until changed"),
        GuideLine("1235 w1aw", "Time and call. F2: Enter writes the time"),
        GuideLine("40 k2abc 559 579 ny bob", "Type what you hear: Enter tidies the line"),
        GuideLine("2 g4abc qth leeds io93", "12:42. A town, a grid; or p2p us-0002"),
        GuideLine("w5aa,w5bb tx", "Two callers. The time stays the same"),
        GuideLine("50 n2abc <weak> [tnx]", "Comment, QSL message; any field: <tx_pwr:5>"),
        GuideLine("52 n3abc drop", 'Not logged. "delete" removes the last QSO'),
        GuideLine("# a remark { or this }", ""),
        GuideLine("contest arrl-fd", "Then F4 asks what you send, and writes it:"),
        GuideLine(",1d,ema", "Sent in every QSO. Serials are automatic"),
        GuideLine("1300 w1aw 3a ct", "Their exchange as you hear it, in any order"),
    ),
    first_steps=(),  # A new log asks questions instead.
)
