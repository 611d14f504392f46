"""Helix in a terminal of ours, set up as the manual says."""

import fcntl
import os
import pty
import select
import shutil
import struct
import subprocess
import termios
import time

import pyte
import pytest

ROWS, COLUMNS = 40, 120
ESCAPE = "\x1b"

pytestmark = pytest.mark.skipif(not shutil.which("hx"), reason="Helix is not installed")


class Screen(pyte.Screen):
    def report_device_status(self, *arguments, **options):
        """pyte fails on the private form of this request, and Helix needs no answer."""


class Terminal:
    def __init__(self, command, folder, environment):
        self.line, far_end = pty.openpty()
        fcntl.ioctl(far_end, termios.TIOCSWINSZ, struct.pack("4H", ROWS, COLUMNS, 0, 0))
        self.process = subprocess.Popen(
            command,
            cwd=folder,
            env=environment | {"TERM": "xterm-256color", "COLORTERM": "truecolor"},
            stdin=far_end,
            stdout=far_end,
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),  # noqa: PLW1509
        )
        self.screen = Screen(COLUMNS, ROWS)
        self.stream = pyte.ByteStream(self.screen)

    def press(self, keys, until):
        os.write(self.line, keys.encode())
        deadline = time.monotonic() + 60
        while not any(until in row for row in self.screen.display):
            assert time.monotonic() < deadline, "\n".join([f"no {until!r}:", *self.screen.display])
            while select.select([self.line], [], [], 0.1)[0]:
                self.stream.feed(os.read(self.line, 1 << 16))

    def colour(self, word):
        row = next(at for at, text in enumerate(self.screen.display) if word in text)
        return self.screen.buffer[row][self.screen.display[row].index(word)].fg


@pytest.fixture
def helix(project, home):
    home.write("helix/languages.toml", "[[language]]")
    home.run("editors/helix/*.scm")
    folder = project.root.rename(project.root.with_name("[draft]"))
    project.root = folder
    terminal = Terminal(["hx", "measure.pol"], folder, home.environment)
    yield terminal
    terminal.process.kill()
    terminal.process.wait()


def test_a_program_is_written_with_the_help_of_server_and_grammar(helix, project, home):
    helix.press("", until="def Route.ink")
    assert len({helix.colour(word) for word in ["def Route", "Route.ink", "first,", "/// The"]}) == 4
    helix.press(":set lsp.display-inlay-hints true\r", until="ap(a := Nat, b := Nat, steps)")

    # Helix closes brackets by itself, and indents the line between them.
    helix.press("geolet twice(route: Route): Route {\rroute.", until="mirrored")
    helix.press("mi\t\r", until="      route.mirrored")
    helix.press(ESCAPE, until="NOR")
    helix.press(":write\r", until="written")
    assert "let twice(route: Route): Route { route.mirrored }" in project.texts()["measure.pol"]
    assert "ERROR" not in (home.folder / "helix" / "helix.log").read_text()
