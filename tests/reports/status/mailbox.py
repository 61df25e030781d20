"""A server on loopback that takes Apprise's `json://` messages."""

import json
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

from assets.reports.alerts.sending import Delivery

SECRET = "hunter2secret"


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        name, sent = self.path.split("/")[1], json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if name in self.server.hanging:
            self.server.closing.wait()
            return
        if name not in self.server.failing:
            self.server.received.append((name, sent["title"], sent["message"]))
        self.send_response(500 if name in self.server.failing else 200)
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *arguments):
        pass


class Mailbox(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.received, self.failing, self.hanging, self.closing = [], set(), set(), Event()
        Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *error):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def address(self, name):
        return f"json://analyst:{SECRET}@127.0.0.1:{self.server_port}/{name}/{SECRET}"

    def without_apprise(self, monkeypatch):
        """Starting Apprise takes a second for each address, which only a few tests need to pay."""

        def deliver(address, messages, seconds):
            if (name := address.split("/")[3]) in self.failing:
                return Delivery([], "is failing")
            self.received += [(name, message.title, message.body) for message in messages]
            return Delivery(messages, None)

        monkeypatch.setattr("assets.reports.alerts.rounds.deliver", deliver)

    def taken(self):
        """Each new message's address, title and body."""
        received, self.received = self.received, []
        return received
