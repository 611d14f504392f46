#!/usr/bin/env python3
"""Time how long `polar lsp` takes from an edit to its diagnostics, and print that as JSON.

The edits add a type error to FILE and take it away again, in turn. Each is timed from the first
byte of `didChange` to the last byte of the diagnostics for that version, which must be right.
"""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import threading
import time
from pathlib import Path
from queue import SimpleQueue
from typing import Any

MISTAKE = "\ndata Latency { Measured(wrong: Measured(Type)) }\n"


class Server:
    def __init__(self, polar: str) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([polar, "lsp"], stdin=pipe, stdout=pipe)
        self.messages: SimpleQueue[tuple[float, Any]] = SimpleQueue()
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self) -> None:
        output = self.process.stdout
        assert output
        while header := output.readline():
            output.readline()
            body = output.read(int(header.split(b":")[1]))
            self.messages.put((time.perf_counter(), json.loads(body)))

    def send(self, method: str, params: Any, **more: int) -> float:
        """Gives the time at which sending began."""
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        assert self.process.stdin
        start = time.perf_counter()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()
        return start

    def diagnostics(self, file: Path, version: int) -> tuple[float, int]:
        """When those of a version arrived, and how many errors they have."""
        while True:
            arrival, message = self.messages.get(timeout=120)
            params = message.get("params", {})
            if (params.get("uri"), params.get("version")) == (file.as_uri(), version):
                return arrival, sum(it["severity"] == 1 for it in params["diagnostics"])


def measure(polar: str, file: Path, others: list[Path], edits: int) -> list[float]:
    server = Server(polar)
    server.send("initialize", {"capabilities": {}}, id=1)
    server.send("initialized", {})
    for path in [*others, file]:
        text = path.read_text(encoding="utf-8")
        item = {"uri": path.as_uri(), "languageId": "polarity", "version": 0, "text": text}
        server.send("textDocument/didOpen", {"textDocument": item})
    server.diagnostics(file, 0)
    seconds = []
    for version in range(1, edits + 1):
        is_wrong = version % 2 == 1
        document = {"uri": file.as_uri(), "version": version}
        changes = [{"text": text + MISTAKE * is_wrong}]
        params = {"textDocument": document, "contentChanges": changes}
        start = server.send("textDocument/didChange", params)
        end, errors = server.diagnostics(file, version)
        if bool(errors) != is_wrong:
            raise SystemExit(f"version {version} of {file} has {errors} errors")
        seconds.append(end - start)
        time.sleep(0.1)  # As between keystrokes.
    server.send("shutdown", None, id=2)
    server.send("exit", None)
    server.process.wait()
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("polar", help="the program")
    parser.add_argument("file", type=Path, help="the module to edit, which must have no errors")
    parser.add_argument("others", type=Path, nargs="*", help="modules that are open as well")
    parser.add_argument("--edits", type=int, default=40)
    options = parser.parse_args()
    file = options.file.resolve()
    others = sorted({path.resolve() for path in options.others} - {file})
    seconds = measure(options.polar, file, others, options.edits)
    figures = {"median_ms": statistics.median(seconds), "worst_ms": max(seconds)}
    print(json.dumps({name: round(1000 * value, 2) for name, value in figures.items()}))


if __name__ == "__main__":
    main()
