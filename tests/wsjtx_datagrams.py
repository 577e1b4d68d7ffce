"""Makes the datagrams that WSJT-X sends."""

import socket
from datetime import datetime

from wsjtx_framing import framed, listed

QSO = {
    "call": "W1AW",
    "gridsquare": "FN31",
    "mode": "FT8",
    "rst_sent": "-08",
    "rst_rcvd": "-12",
    "qso_date": "20240301",
    "time_on": "124015",
    "qso_date_off": "20240301",
    "time_off": "124115",
    "band": "20m",
    "freq": "14.075500",
    "station_callsign": "K1ABC",
    "my_gridsquare": "FN42",
}


def bare(**changes):
    return "".join(f"<{name}:{len(value)}>{value} " for name, value in (QSO | changes).items()).encode() + b"<eor>"


def logged(**changes):
    return framed(b"\n<adif_ver:5>3.1.0\n<programid:6>WSJT-X\n<EOH>\n" + bare(**changes))


def as_list(call="W1AW", mode="FT8", exchanges=()):
    """The same QSO in the message "QSO logged". Without the exchanges, it is as JTDX sends it."""
    on, off = datetime.fromisoformat("2024-03-01 12:40:15.750"), datetime.fromisoformat("2024-03-01 12:41:15")
    return listed(off, call, "FN31", 14_075_500, mode, "-08", "-12", "", "", "", on, "", "K1ABC", "FN42", *exchanges)


def free_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as port:
        port.bind(("127.0.0.1", 0))
        return port.getsockname()[1]


def send(datagram, address):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as port:
        port.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("127.0.0.1"))
        port.sendto(datagram, address)
