import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

TURTLE = Path(__file__).parents[2] / "fixtures" / "turtle"


@dataclass
class Project:
    root: Path

    def texts(self) -> dict[str, str]:
        paths = self.root.rglob("*.pol")
        return {str(path.relative_to(self.root)): path.read_bytes().decode() for path in paths}

    def after(self, *command: str) -> dict[str, str]:
        """What a command line makes of the files, in a copy."""
        copy = Project(shutil.copytree(self.root, self.root.with_name("copy")))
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
