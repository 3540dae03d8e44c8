"""Opens a page in headless Chromium, over the DevTools pipe."""
import base64
import fcntl
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--remote-debugging-pipe", "--window-size=1280,1000"]


class Browser:
    def __init__(self):
        self.profile = tempfile.mkdtemp(prefix="stencilproof-browser-")
        (their_input, our_output), (our_input, their_output) = os.pipe(), os.pipe()

        def place_pipes():
            moved = [fcntl.fcntl(end, fcntl.F_DUPFD, 5) for end in (their_input, their_output)]
            os.dup2(moved[0], 3)
            os.dup2(moved[1], 4)

        self.process = subprocess.Popen(
            [os.environ.get("CHROMIUM", "chromium"), *FLAGS, f"--user-data-dir={self.profile}",
             *(["--no-sandbox"] if os.geteuid() == 0 else [])],
            preexec_fn=place_pipes, close_fds=False, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL)
        os.close(their_input)
        os.close(their_output)
        self.pipes, self.received, self.last_id = (our_input, our_output), b"", 0
        self.events, self.session = [], {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in "Page", "Runtime", "Network":
            self.call(f"{domain}.enable")

    def receive(self):
        while b"\0" not in self.received:
            more = os.read(self.pipes[0], 1 << 20)
            assert more, "Chromium has gone"
            self.received += more
        text, self.received = self.received.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **params):
        self.last_id += 1
        request = {"id": self.last_id, "method": method, "params": params, **self.session}
        os.write(self.pipes[1], json.dumps(request).encode() + b"\0")
        while (message := self.receive()).get("id") != self.last_id:
            pass
        assert "result" in message, message
        return message["result"]

    def seen(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, awaitPromise=True,
                           returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def open(self, path):
        """Loads a report, and asserts that it needs nothing else and that its script runs."""
        self.events.clear()
        address = Path(path).resolve().as_uri()
        self.call("Page.navigate", url=address)
        while not self.evaluate("'picturesShown' in window"):
            self.receive()
        self.evaluate("window.picturesShown")
        assert not self.seen("Runtime.exceptionThrown"), self.seen("Runtime.exceptionThrown")
        requests = {event["request"]["url"] for event in self.seen("Network.requestWillBeSent")}
        assert requests == {address}, requests

    def point_at(self, selector, across, down):
        """Moves the pointer to a place in an element, given as shares of its size."""
        box = self.evaluate(f"(e => (e.scrollIntoView(), e.getBoundingClientRect().toJSON()))"
                            f"(document.querySelector({json.dumps(selector)}))")
        self.call("Input.dispatchMouseEvent", type="mouseMoved",
                  x=box["x"] + across * box["width"], y=box["y"] + down * box["height"])

    def screenshot(self, path):
        Path(path).write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))

    def close(self):
        for end in self.pipes:
            os.close(end)
        try:
            self.process.wait(20)
        except subprocess.TimeoutExpired:
            self.process.kill()
        shutil.rmtree(self.profile, ignore_errors=True)
