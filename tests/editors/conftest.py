import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TURTLE = ROOT / "fixtures" / "turtle"


@dataclass
class Project:
    root: Path

    def texts(self) -> dict[str, str]:
        paths = self.root.rglob("*.pol")
        return {str(path.relative_to(self.root)): path.read_bytes().decode() for path in paths}

    def after(self, *command: str) -> dict[str, str]:
        """What a command line makes of the files, in a copy."""
        copy = Project(shutil.copytree(self.root, self.root.with_name("copy"), dirs_exist_ok=True))
        subprocess.run(command, cwd=copy.root, check=True)
        assert copy.texts() != self.texts()
        return copy.texts()


@pytest.fixture(params=[b"\n", b"\r\n"], ids=["lf", "crlf"])
def project(request, tmp_path):
    """A fixture of several modules, with a letter that takes two UTF-16 units."""
    root = shutil.copytree(TURTLE, tmp_path.resolve() / "a café")
    for path in root.rglob("*.pol"):
        text = path.read_bytes().replace(b"Forward", "𝔽orward".encode())
        path.write_bytes(text.replace(b"\n", request.param))
    return Project(root)


class Home:
    """The folders of a user who follows the manual."""

    def __init__(self, folder: Path):
        self.folder = folder
        kinds = ["CACHE", "CONFIG", "DATA", "STATE"]
        self.environment = os.environ | {f"XDG_{kind}_HOME": str(folder) for kind in kinds}

    def block(self, word: str) -> str:
        """The first block of code in the manual that has a word in it."""
        manual = (ROOT / "docs" / "editors.md").read_text(encoding="utf-8")
        return next(it for it in re.findall(r"(?s)```\w+\n(.*?)```", manual) if word in it)

    def write(self, name: str, word: str) -> None:
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(self.block(word), encoding="utf-8")

    def run(self, word: str) -> None:
        folder = ROOT / "tree-sitter-polarity"
        subprocess.run(["sh", "-ec", self.block(word)], cwd=folder, env=self.environment, check=True)


@pytest.fixture
def home(tmp_path):
    (tmp_path / "home").mkdir()
    return Home(tmp_path / "home")
