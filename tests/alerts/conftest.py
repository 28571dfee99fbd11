import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest


class Inbox(HTTPServer):
    """A real webhook on loopback. `answer` gives the status for a payload."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Recording)
        self.url = f"http://127.0.0.1:{self.server_port}/s3cret"
        self.posts = []
        self.taken = []
        self.answer = lambda payload: 200


class Recording(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        payload = json.loads(body)
        status = self.server.answer(payload)
        self.server.posts.append((self.headers, body))
        if status == 200:
            self.server.taken.append(payload)
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        self.wfile.write(b"ok")

    def log_message(self, *entry):
        pass


@pytest.fixture
def inbox():
    with Inbox() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
