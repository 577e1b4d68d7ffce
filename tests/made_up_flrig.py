"""A stand-in for flrig on loopback. It answers as flrig 1.4.7 does for a TS-570."""

import threading
import xmlrpc.client
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

RADIO = {"xcvr": "TS-570", "vfo": "14062000", "mode": "CW", "split": 0, "AB": "A", "vfoB": "14064000", "modeB": "CW"}
MODES = ["LSB", "USB", "CW", "FM", "AM", "FSK", "CW-R", "FSK-R"]


def _xml(value):
    """flrig gives a string no tag of its own."""
    if isinstance(value, list):
        return f"<value><array><data>{''.join(map(_xml, value))}</data></array></value>"
    return f"<value><i4>{value}</i4></value>" if isinstance(value, int) else f"<value>{value}</value>"


def _reply(value):
    return f'<?xml version="1.0"?>\r\n<methodResponse><params><param>{_xml(value)}</param></params></methodResponse>'


def _answer(values, method, arguments):
    if method == "rig.set_vfo" and isinstance(arguments[0], float):
        values["vfo"] = str(round(arguments[0]))
        return _reply("")
    if method == "rig.set_mode":
        if arguments[0] not in MODES:
            return _reply("")
        values["mode"] = arguments[0]
        return _reply(1)
    if method.removeprefix("rig.get_") in values:
        return _reply(values[method.removeprefix("rig.get_")])
    return xmlrpc.client.dumps(xmlrpc.client.Fault(-1, "type error"))


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_POST(self):
        arguments, method = xmlrpc.client.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.asked.add(method)
        body = _answer(self.server.values, method, arguments).encode()
        self.send_response(200)
        self.send_header("Content-length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def made_up_flrig(**values):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.values = RADIO | {"modes": MODES} | values
        server.asked = set()
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
