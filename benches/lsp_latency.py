#!/usr/bin/env python3
"""Time how long `polar lsp` keeps a user waiting, and print that as JSON.

All edits are made in the middle of FILE, and timed from the first byte of `didChange` to the last
byte of the answer, which must be right.

  declaration  adds a declaration with a type error and takes it away again, in turn
  typing       types the body of an unfinished `let`, a letter at a time
  completion   does the same, and asks for a completion at once after each letter
  memory       is the server's resident size after each tenth of many edits
"""

from __future__ import annotations

import argparse
import itertools
import json
import re
import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from queue import SimpleQueue
from typing import Any

MISTAKE = "data Latency { Measured(wrong: Measured(Type)) }\n"
UNFINISHED, TYPED = "let latency(parameter: Type): Type { ", "parameter"

# The seconds between two keystrokes.
PAUSE = 0.1


class Editor:
    """Edits a line of its own, which it puts between two declarations of a file."""

    def __init__(self, polar: str, file: Path, others: list[Path]) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([polar, "lsp"], stdin=pipe, stdout=pipe)
        self.messages: SimpleQueue[tuple[float, bytes]] = SimpleQueue()
        threading.Thread(target=self.listen, daemon=True).start()
        self.uri, self.version, self.written = file.as_uri(), 0, ""

        self.send("initialize", {"capabilities": {}}, id=0)
        self.send("initialized", {})
        for path in [*others, file]:
            text = path.read_text(encoding="utf-8")
            item = {"uri": path.as_uri(), "languageId": "polarity", "version": 0, "text": text}
            self.send("textDocument/didOpen", {"textDocument": item})
        ends = [found.end() for found in re.finditer(r"(?m)^(\S.*)?}\n", text)]
        self.line = text.count("\n", 0, ends[len(ends) // 2])
        self.diagnostics()

    def listen(self) -> None:
        output = self.process.stdout
        assert output
        while header := output.readline():
            output.readline()
            body = output.read(int(header.split(b":")[1]))
            self.messages.put((time.perf_counter(), body))

    def send(self, method: str, params: Any, **more: int) -> float:
        """Gives the time at which sending began."""
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        assert self.process.stdin
        start = time.perf_counter()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()
        return start

    def wait(self, is_it: Callable[[Any], bool]) -> tuple[float, Any]:
        while True:
            arrival, body = self.messages.get(timeout=120)
            if is_it(message := json.loads(body)):
                return arrival, message

    def write(self, line: str) -> float:
        """Replaces what was written before. Gives the time at which sending began."""
        start, end = ({"line": self.line + n, "character": 0} for n in (0, bool(self.written)))
        self.version, self.written = self.version + 1, line
        document = {"uri": self.uri, "version": self.version}
        changes = [{"range": {"start": start, "end": end}, "text": line}]
        params = {"textDocument": document, "contentChanges": changes}
        return self.send("textDocument/didChange", params)

    def diagnostics(self) -> float:
        """When those of the last version arrived. Whatever is written has an error."""
        wanted = {"uri": self.uri, "version": self.version}.items()
        arrival, message = self.wait(lambda it: wanted <= it.get("params", {}).items())
        errors = sum(it["severity"] == 1 for it in message["params"]["diagnostics"])
        if bool(errors) != bool(self.written):
            raise SystemExit(f"version {self.version} of {self.uri} has {errors} errors")
        return arrival

    def completion(self) -> float:
        """When the completions for the end of the line arrived."""
        position = {"line": self.line, "character": len(self.written) - 1}
        params = {"textDocument": {"uri": self.uri}, "position": position}
        self.send("textDocument/completion", params, id=self.version)
        arrival, message = self.wait(lambda it: it.get("id") == self.version)
        if message["result"]["items"][0]["label"] != TYPED:
            raise SystemExit(f"`{TYPED}` is not the first completion of `{self.written.strip()}`")
        return arrival

    def cpu_seconds(self) -> float:
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9

    def megabytes(self) -> float:
        command = ["ps", "-o", "rss=", "-p", str(self.process.pid)]
        return round(int(subprocess.check_output(command)) / 1000, 1)

    def close(self) -> None:
        self.send("shutdown", None, id=-1)
        self.send("exit", None)
        self.process.wait()


def keystrokes() -> Iterator[str]:
    return itertools.cycle(f"{UNFINISHED}{TYPED[:length]}\n" for length in range(len(TYPED)))


def measure(
    polar: str, file: Path, others: list[Path], edits: int, cpu: bool = False
) -> dict[str, list[float]]:
    """The seconds that each edit of each kind took."""
    editor = Editor(polar, file, others)
    kinds: list[tuple[str, Iterator[str], Callable[[], float]]] = [
        ("declaration", itertools.cycle([MISTAKE, ""]), editor.diagnostics),
        ("typing", keystrokes(), editor.diagnostics),
        ("completion", keystrokes(), editor.completion),
    ]
    seconds: dict[str, list[float]] = {}
    for kind, lines, answer in kinds:
        for line in itertools.islice(lines, edits):
            spent = editor.cpu_seconds() if cpu else 0
            start = editor.write(line)
            waited = answer() - start
            time.sleep(PAUSE)
            seconds.setdefault(kind, []).append(editor.cpu_seconds() - spent if cpu else waited)
    editor.close()
    return seconds


def memory(polar: str, file: Path, others: list[Path], edits: int) -> list[float]:
    """The megabytes after each tenth of the edits. No two edits give the same text."""
    editor, sizes = Editor(polar, file, others), []
    for count, line in zip(range(1, edits + 1), keystrokes()):
        editor.write(line.replace("latency", f"latency{count}"))
        editor.diagnostics()
        if count % 10 == 0:
            editor.completion()
        if count % max(edits // 10, 1) == 0:
            sizes.append(editor.megabytes())
    editor.close()
    return sizes


def summary(seconds: list[float]) -> dict[str, float]:
    figures = {"median_ms": statistics.median(seconds), "worst_ms": max(seconds)}
    return {name: round(1000 * value, 2) for name, value in figures.items()}


def main() -> None:
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=layout)
    parser.add_argument("polar", help="the program")
    parser.add_argument("file", type=Path, help="a module in the current dialect, without errors")
    parser.add_argument("others", type=Path, nargs="*", help="modules that are open as well")
    parser.add_argument("--edits", type=int, default=40, help="of each kind")
    parser.add_argument("--cpu", action="store_true", help="count the server's CPU time (Linux)")
    parser.add_argument("--memory", type=int, metavar="EDITS", help="measure that instead")
    options = parser.parse_args()
    file = options.file.resolve()
    others = sorted({path.resolve() for path in options.others} - {file})
    if options.memory:
        print(json.dumps({"megabytes": memory(options.polar, file, others, options.memory)}))
    else:
        seconds = measure(options.polar, file, others, options.edits, options.cpu)
        print(json.dumps({kind: summary(times) for kind, times in seconds.items()}))


if __name__ == "__main__":
    main()
