"""Spots in the layouts of POTA and WWFF, and a loopback server for them. Every spot is made up."""

import json
import threading
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

NOW = datetime(2024, 3, 1, 12, 43, 7, tzinfo=UTC)


def pota_row(call="K2ABC", reference="US-0045", kilohertz="7032", mode="CW", minutes_ago=2, **others):
    time = NOW - timedelta(minutes=minutes_ago)
    row = {"activator": call, "reference": reference, "frequency": kilohertz, "mode": mode, "name": "Heron Marsh"}
    return row | {"spotTime": f"{time:%Y-%m-%dT%H:%M:%S}", "spotter": "N1XYZ", "comments": None} | others


def wwff_row(call="DL1ABC/P", reference="DLFF-0002", kilohertz=14244, mode="SSB", minutes_ago=5, **others):
    time = NOW - timedelta(minutes=minutes_ago)
    row = {"activator": call, "reference": reference, "frequency_khz": kilohertz, "mode": mode}
    return row | {"spot_time": int(time.timestamp()), "reference_name": "Stiller Wald", "remarks": ""} | others


def reply(*rows):
    return json.dumps(rows).encode()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append((self.command, self.path, body))
        self.server.last_headers = self.headers
        self.server.may_answer.wait()
        content = self.server.replies[self.path]
        self.send_response(self.server.status)
        for name, value in {"Content-Length": len(content), **self.server.headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    do_POST = do_GET

    def log_message(self, *_):
        pass


class SpotServer(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.replies = {"/pota": reply(pota_row()), "/wwff": reply(wwff_row()), "/post": b"[]"}
        self.status = 200
        self.headers = {}
        self.requests = []
        self.may_answer = threading.Event()
        self.may_answer.set()

    @property
    def settings(self):
        paths = {"pota_spots_url": "pota", "wwff_spots_url": "wwff", "pota_post_url": "post"}
        return "".join(f'{name} = "{self.url}/{path}"\n' for name, path in paths.items())

    def stop(self):
        self.may_answer.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, *_):
        """A client may leave in the middle of a reply."""


@contextmanager
def serving():
    server = SpotServer()
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    try:
        yield server
    finally:
        server.stop()
