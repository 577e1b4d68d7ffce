"""What the editor shows to teach FLE. The help fits an 80x24 terminal, and a test tidies and parses it."""

from qsopad.parsers.editing import Example, Guide

GUIDE = Guide(
    help=(
        Example("mycall k1abc/p", "For all QSOs below. Also: operator mygrid"),
        Example("mypota us-0001", "mysota mywwff qslmsg timezone interpolate …"),
        Example("date 2024-03-01", 'In UTC. "day +" is the next day'),
        Example("14062 cw", "kHz, MHz or band, and mode, until changed"),
        Example("1235 w1aw", "Time and call. F2: Enter writes the time"),
        Example("40 k2abc 559 579 ny bob", "Type what you hear: Enter tidies the line"),
        Example("2 g4abc qth leeds io93", "12:42. A town, a grid; or p2p us-0002"),
        Example("w5aa,w5bb tx", "Two callers. The time stays the same"),
        Example("50 n2abc <weak> [tnx]", "Comment, QSL message; any field: <tx_pwr:5>"),
        Example("52 n3abc drop", 'Not logged. "delete" removes the last QSO'),
        Example("# a remark { or this }", ""),
        Example("contest arrl-fd", "Then F4 asks what you send, and writes it:"),
        Example(",1d,ema", "Sent in every QSO. Serials are automatic"),
        Example("1300 w1aw 3a ct", "Their exchange as you hear it, in any order"),
    ),
    first_steps=(),  # A new log asks questions instead.
)
