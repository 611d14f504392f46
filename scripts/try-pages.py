#!/usr/bin/env python3
"""Try the HTML of `polar review` and `polar matrix` in headless Chromium.

    scripts/try-pages.py POLAR [FOLDER]

POLAR is the built program. The pages and their screenshots are kept in FOLDER, if there is one.
`chromium` must be on the path. It is driven through a pipe, and opens only local files.
"""

from __future__ import annotations

import base64
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
MARKUP = "</script><img src=x onerror=document.title='run'> &amp;"
CONTROL = 2


class Browser:
    """One tab, spoken to in the DevTools protocol."""

    def __init__(self, profile: Path) -> None:
        flags = ["--headless", "--remote-debugging-pipe", f"--user-data-dir={profile}"]
        flags += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        # Chromium expects the two ends of the pipe as its descriptors 3 and 4.
        start = 'exec chromium "$@" about:blank 3<&0 4>&1 </dev/null >/dev/null 2>&1'
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(["sh", "-c", start, "sh", *flags], stdin=pipe, stdout=pipe)
        assert self.process.stdin and self.process.stdout
        self.commands, self.answers = self.process.stdin, self.process.stdout.fileno()
        self.unread = b""
        self.events: list[Any] = []
        self.address: dict[str, str] = {}
        target = self.send("Target.createTarget", url="about:blank")["targetId"]
        self.address = self.send("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.send(f"{domain}.enable")

    def receive(self) -> Any:
        while b"\0" not in self.unread:
            chunk = os.read(self.answers, 1 << 20)
            if not chunk:
                sys.exit("`chromium` is not installed, or has stopped")
            self.unread += chunk
        message, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def send(self, method: str, **params: object) -> Any:
        command = {"id": 1, "method": method, "params": params, **self.address}
        self.commands.write(json.dumps(command).encode() + b"\0")
        self.commands.flush()
        while "id" not in (message := self.receive()):
            pass
        return message["result"] if "result" in message else sys.exit(f"{method}: {message}")

    def seen(self, method: str) -> list[Any]:
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, page: Path, scheme: str, width: int) -> None:
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.send("Emulation.setDeviceMetricsOverride", **size)
        feature = {"name": "prefers-color-scheme", "value": scheme}
        self.send("Emulation.setEmulatedMedia", features=[feature])
        self.events.clear()
        self.send("Page.navigate", url=page.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def value(self, script: str) -> Any:
        return self.send("Runtime.evaluate", expression=script, returnByValue=True)["result"].get("value")

    def text(self, selector: str) -> Any:
        return self.value(f"[...document.querySelectorAll('{selector}')].map(it => it.textContent)")

    def press(self, *keys: str, modifiers: int = 0) -> None:
        for key in keys:
            code = 9 if key == "Tab" else 0
            for kind in ("keyDown", "keyUp"):
                event = {"key": key, "windowsVirtualKeyCode": code, "modifiers": modifiers}
                self.send("Input.dispatchKeyEvent", type=kind, **event)

    def click(self, selector: str) -> None:
        box = self.value(f"document.querySelector('{selector}').getBoundingClientRect().toJSON()")
        for kind in ("mousePressed", "mouseReleased"):
            place = {"x": box["x"] + 8, "y": box["y"] + 8}
            self.send("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **place)

    def photograph(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.send("Page.captureScreenshot")["data"]))

    def close(self) -> None:
        self.commands.close()
        self.process.terminate()
        self.process.wait()


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        sys.exit(f"{what}: expected {wanted!r}, found {found!r}")


def write_pages(polar: str, folder: Path) -> None:
    def run(*words: str, status: int = 0) -> str:
        done = subprocess.run([polar, *words], cwd=folder, capture_output=True, text=True, check=False)
        expect(f"the status of {words}: {done.stderr}", done.returncode, status)
        return done.stdout

    def review(name: str, ty: str, old: str, edits: dict[str, str]) -> None:
        (folder / "old.pol").write_text(old)
        new = run("xfunc", ty, "old.pol", "-o", "-")
        for before, after in edits.items():
            expect(f"whether there is a {before!r} to edit", before in new, True)
            new = new.replace(before, after, 1)
        (folder / "new.pol").write_text(new)
        (folder / name).write_text(run("review", "old.pol", "new.pol", "--format", "html", status=1))

    (folder / "polar.toml").write_text("")
    negation = "codef Neg(inner: Exp): Exp { .eval(env) => inner.eval(env), .size => S(inner.size) }"
    edits = {"plus(right.eval(env))": "plus(left.eval(env))", "A constant": "A number"}
    edits["codef Num("] = f"{negation}\ncodef Num("
    review("small.html", "Exp", (FIXTURES / "interpreter.pol").read_text(), edits)
    (folder / "matrix.html").write_text(run("matrix", "Exp", "old.pol", "--format", "html"))

    old = 'extern String: Type\ndata T { A }\ndef T.say: String { A => "plain" }\n'
    review("markup.html", "T", old, {'"plain"': f'"{MARKUP}" // {MARKUP}\n'})

    side = range(100)
    old = f"data Op {{ {', '.join(f'K{row}(inner: Op)' for row in side)} }}\n"
    for column in side:
        cases = (f"K{row}(inner) => K{column}(inner.pass{row})" for row in side)
        old += f"def Op.pass{column}: Op {{ {', '.join(cases)} }}\n"
    review("large.html", "Op", old, {"K4(inner.pass7)": "K4(inner)", "K93(inner.pass88)": "inner"})


def is_in_sight(browser: Browser) -> Any:
    return browser.value("""(() => {
        const box = document.activeElement.getBoundingClientRect();
        const met = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
        return document.activeElement.matches("td, th") && document.activeElement.contains(met);
    })()""")


def try_small(browser: Browser) -> None:
    expect("the cell at first", browser.text(".detail h3"), ["Add.eval: edited"])
    expect("the marked tokens", browser.text(".detail mark")[-1], "left")
    browser.press("Tab", "Tab", "Tab", "ArrowRight", "ArrowUp")
    expect("after the arrow keys", browser.text(".detail h3"), ["Var.size"])
    expect("the cell's code", browser.text(".detail pre"), ["Var(_).size => S(Z)"])
    browser.press("ArrowLeft", "ArrowLeft", "ArrowLeft")
    expect("a heading's code", browser.text(".detail pre"), ["Var(index: Nat): Exp"])
    browser.click("td.added")
    expect("after a click", browser.text(".detail h3"), ["Neg.eval: added"])
    browser.click("button")
    expect("after the button", browser.text(".detail h3"), ["Neg: added"])
    browser.click("td.edited")


def try_large(browser: Browser) -> None:
    expect("the number of cells", browser.value("document.querySelectorAll('tbody td').length"), 10_000)
    expect("the marked headings", browser.text("th.holds"), [".pass4", ".pass93", "K7", "K88"])
    browser.press("Tab", "Tab", "Tab")
    for key, modifiers, name in [
        ("End", CONTROL, "K99.pass99"),
        ("Home", 0, "K99.pass0"),
        ("PageUp", 0, "K89.pass0"),
        ("n", 0, "K7.pass4: edited"),
        ("p", 0, "K88.pass93: edited"),
    ]:
        browser.press(key, modifiers=modifiers)
        expect(f"after {key}", (browser.text(".detail h3"), is_in_sight(browser)), ([name], True))


def try_markup(browser: Browser) -> None:
    expect("the string", browser.text(".detail .after pre")[0].split("=>", 1)[1].strip(), f'"{MARKUP}"')
    expect("the comment", browser.text("ins")[-1], f"+ // {MARKUP}")
    expect("the images", browser.value("document.images.length"), 0)


def try_matrix(browser: Browser) -> None:
    expect("the cell at first", browser.text(".detail pre"), ["Num(value).eval(_) => value"])


def try_pages(polar: str, folder: Path, profile: Path) -> None:
    write_pages(polar, folder)
    browser = Browser(profile)
    trials = {"small": try_small, "large": try_large, "markup": try_markup, "matrix": try_matrix}
    try:
        for name, trial in trials.items():
            for scheme, width in [("light", 1280), ("dark", 1280), ("light", 360), ("dark", 360)]:
                page, start = folder / f"{name}.html", time.monotonic()
                browser.open(page, scheme, width)
                print(f"{name}, {scheme}, {width} pixels: loaded in {time.monotonic() - start:.2f} s")
                trial(browser)
                browser.photograph(folder / f"{name}-{scheme}-{width}.png")
                red = browser.value("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]")
                expect("a dark background", int(red) < 128, scheme == "dark")
                expect("the page's width", browser.value("document.body.scrollWidth") <= width, True)
                requests = [it["request"]["url"] for it in browser.seen("Network.requestWillBeSent")]
                expect("the requests", requests, [page.as_uri()])
                expect("the errors", browser.seen("Runtime.exceptionThrown") + browser.seen("Log.entryAdded"), [])
    finally:
        browser.close()


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        pages = Path(sys.argv[2] if len(sys.argv) == 3 else scratch).resolve()
        pages.mkdir(parents=True, exist_ok=True)
        try_pages(str(Path(sys.argv[1]).resolve()), pages, Path(scratch) / "profile")
