"""Drives a headless Chromium through its DevTools pipe, with the standard library alone."""

import fcntl
import json
import os
import select
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

PATIENCE_SECONDS = 120
FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-back-forward-cache",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1200,900",
]


class Tab:
    """One page, and the events that it has raised since it was loaded."""

    def __init__(self, commands: int, replies: int) -> None:
        self.commands, self.replies = commands, replies
        self.events: list[dict[str, Any]] = []
        self.buffer = b""
        self.address: dict[str, str] = {}
        self.sent = 0
        target = self.call("Target.createTarget", url="about:blank")
        self.address = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def receive(self) -> Any:
        while b"\0" not in self.buffer:
            ready = select.select([self.replies], [], [], PATIENCE_SECONDS)[0]
            chunk = os.read(self.replies, 1 << 20) if ready else b""
            if not chunk:
                raise RuntimeError("Chromium has stopped answering")
            self.buffer += chunk
        text, self.buffer = self.buffer.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **params: object) -> Any:
        self.sent += 1
        message = {"id": self.sent, "method": method, "params": params, **self.address}
        os.write(self.commands, json.dumps(message).encode() + b"\0")
        while (reply := self.receive()).get("id") != self.sent:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def raised(self, method: str) -> list[Any]:
        return [event["params"] for event in self.events if event["method"] == method]

    def load(self, page: Path) -> None:
        self.events.clear()
        self.call("Page.navigate", url=page.resolve().as_uri())
        while not self.raised("Page.loadEventFired"):
            self.receive()

    def leave_and_return(self, other: Path) -> None:
        """Opens another page and goes back. The events of both visits are kept."""
        history, before = self.call("Page.getNavigationHistory"), list(self.events)
        self.load(other)
        self.events.clear()
        own = history["entries"][history["currentIndex"]]
        self.call("Page.navigateToHistoryEntry", entryId=own["id"])
        while not self.raised("Page.loadEventFired"):
            self.receive()
        # The browser restores the fields after the page has loaded.
        self.evaluate("new Promise(done => setTimeout(done, 100))")
        self.events += before

    def evaluate(self, expression: str) -> Any:
        outcome = self.call(
            "Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True
        )
        if "exceptionDetails" in outcome:
            raise RuntimeError(outcome["result"].get("description"))
        return outcome["result"].get("value")

    def click(self, x: float, y: float) -> None:
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)


@contextmanager
def open_tab() -> Iterator[Tab]:
    """Starts the browser that $CHROMIUM names, or else the first one found."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        raise SystemExit("Chromium was not found: install it, or name it in $CHROMIUM")
    (its_input, commands), (replies, its_output) = os.pipe(), os.pipe()
    # Chromium expects the pipe on descriptors 3 and 4, so the originals must lie clear of those.
    ends = [fcntl.fcntl(end, fcntl.F_DUPFD, 5) for end in (its_input, its_output)]
    launch = ["bash", "-c", f'exec "$@" 3<&{ends[0]} 4>&{ends[1]}', "bash", program, *FLAGS]
    # Chromium does not start as root with its sandbox on.
    launch += ["--no-sandbox"] if os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        quiet = subprocess.DEVNULL
        launch.append(f"--user-data-dir={profile}")
        with subprocess.Popen(launch, pass_fds=ends, stdout=quiet, stderr=quiet) as browser:
            for end in (its_input, its_output, *ends):
                os.close(end)
            try:
                yield Tab(commands, replies)
            finally:
                browser.terminate()
                os.close(commands)
                os.close(replies)
