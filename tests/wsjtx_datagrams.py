"""Makes the datagrams that WSJT-X sends."""

import socket

from wsjtx_framing import framed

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


def logged(**changes):
    record = "".join(f"<{name}:{len(value)}>{value} " for name, value in (QSO | changes).items())
    return framed(f"\n<adif_ver:5>3.1.0\n<programid:6>WSJT-X\n<EOH>\n{record}<EOR>".encode())


def free_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as port:
        port.bind(("127.0.0.1", 0))
        return port.getsockname()[1]


def send(datagram, address):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as port:
        port.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("127.0.0.1"))
        port.sendto(datagram, address)
