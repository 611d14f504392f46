"""Neovim without a screen, set up as the manual says."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.mark.skipif(not shutil.which("nvim"), reason="Neovim is not installed")
def test_refunctionalizing_in_neovim_does_what_the_command_does(project, tmp_path):
    expected = project.after("polar-xfunc", "Route", "--in-place")
    manual = (HERE.parents[1] / "docs" / "editors.md").read_text(encoding="utf-8")
    setup = tmp_path / "init.lua"
    setup.write_text(manual.split("```lua")[1].split("```")[0], encoding="utf-8")
    homes = {f"XDG_{kind}_HOME": str(tmp_path) for kind in ["CACHE", "CONFIG", "DATA", "STATE"]}
    subprocess.run(
        ["nvim", "--headless", "-n", "-u", setup, "measure.pol", "-S", HERE / "refunctionalize.lua"],
        cwd=project.root,
        env=os.environ | homes,
        stdin=subprocess.DEVNULL,
        timeout=120,
        check=True,
    )
    assert project.texts() == expected
