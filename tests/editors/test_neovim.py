"""Neovim without a screen, set up as the manual says."""

import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent

pytestmark = pytest.mark.skipif(not shutil.which("nvim"), reason="Neovim is not installed")


def play(script, project, home):
    command = ["nvim", "--headless", "-n", "measure.pol", "-c", f"lua dofile([[{HERE / 'play.lua'}]])"]
    environment = home.environment | {"SCRIPT": str(HERE / script)}
    subprocess.run(
        command, cwd=project.root, env=environment, stdin=subprocess.DEVNULL, timeout=300, check=True
    )


def needs_version_11():
    command = ["nvim", "--clean", "--headless", "-c", "execute has('nvim-0.11') ? 'quit' : 'cquit'"]
    if subprocess.run(command, stdin=subprocess.DEVNULL, check=False).returncode:
        pytest.skip("this Neovim is older than 0.11")


def test_refunctionalizing_with_the_older_set_up_does_what_the_command_does(project, home):
    expected = project.after("polar", "xfunc", "Route", "--in-place")
    home.write("nvim/init.lua", "start_client")
    play("refunctionalize.lua", project, home)
    assert project.texts() == expected


def test_a_program_is_written_with_the_help_of_server_and_grammar(project, home):
    needs_version_11()
    home.write("nvim/init.lua", "vim.lsp.enable")
    home.run("editors/neovim/*.scm")
    play("write.lua", project, home)
    assert "let twice(route: Route): Route { route.reflected }" in project.texts()["measure.pol"]
    subprocess.run(["polar", "check"], cwd=project.root, check=True)
