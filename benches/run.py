#!/usr/bin/env python3
"""Build polar, time it as whole processes, and print the figures as Markdown tables.

The programs are those of workloads.py and any further FILEs, each of which is checked and
formatted. FILE:TYPE also transposes that type. With --pol, the two tools take turns.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

sys.dont_write_bytecode = True
import lsp_latency
import workloads

ROOT = Path(__file__).resolve().parents[1]
Command = Sequence[str | Path]
# One of our own commands, with its name, to compare with where `pol` cannot do the work.
Peer = tuple[str, Command]


@dataclass(frozen=True)
class Work:
    name: str
    ours: Command
    theirs: Command | None = None
    parsed: Sequence[Path] = ()
    peer: Peer | None = None


@dataclass(frozen=True)
class Cost:
    milliseconds: float
    megabytes: float


def build() -> tuple[Path, Path]:
    """The program `polar`, and the one that times the bare parse."""
    command = "cargo build --release --locked --bin polar --bench parse_floor --message-format json"
    built = subprocess.run(command.split(), cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    artifacts = (json.loads(line) for line in built.splitlines())
    paths = {
        it["target"]["name"]: Path(it["executable"]) for it in artifacts if it.get("executable")
    }
    return paths["polar"], paths["parse_floor"]


def run(command: Command) -> tuple[float, int]:
    """The milliseconds that a command takes, and its exit status."""
    start = time.perf_counter()
    done = subprocess.run(
        command, check=False, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    return 1000 * (time.perf_counter() - start), done.returncode


def peak_megabytes(command: Command) -> float:
    """By GNU time, since a child of Python starts with Python's own peak."""
    if sys.platform != "linux" or not (gnu_time := shutil.which("time")):
        return float("nan")
    with tempfile.NamedTemporaryFile() as report:
        run([gnu_time, "--quiet", "--format=%M", f"--output={report.name}", *command])
        return int(report.read()) / 1000


def measure(commands: Sequence[Command], runs: int) -> list[Cost]:
    """Medians, after one run that warms the caches and shows that the command does its job."""
    for command in commands:
        if run(command)[1] not in ((0, 1) if "--check" in command else (0,)):
            raise SystemExit(f"this fails: {' '.join(map(str, command))}")
    rounds = [[run(command)[0] for command in commands] for _ in range(runs)]
    times = (statistics.median(column) for column in zip(*rounds))
    return [Cost(median, peak_megabytes(command)) for median, command in zip(times, commands)]


def on_file(file: Path, types: Sequence[str], formats: bool = True) -> Iterator[Work]:
    yield Work(f"check `{file.name}`", ["check", file], ["check", file], [file])
    if formats:
        yield Work(f"fmt `{file.name}`", ["fmt", "--check", file], ["fmt", file], [file])
    for name in types:
        command: Command = ["xfunc", name, file]
        yield Work(f"xfunc `{name}` in `{file.name}`", command, command, [file])


def generated(folder: Path, scale: float, polar: Path) -> list[Work]:
    workloads.write(folder, scale)
    project = folder / "project"
    modules, everything = sorted(project.glob("*.pol")), project / "all.pol"
    return [
        *on_file(folder / "proofs.pol", ["Nat", "Fun"]),
        *on_file(folder / "matrix.pol", ["Op"]),
        *on_file(folder / "implicits.pol", [], formats=False),
        *on_file(folder / "compute.pol", [], formats=False),
        Work("check `project/all.pol`", ["check", everything], ["check", everything], modules),
        Work("fmt `project/`", ["fmt", "--check", project], ["fmt", *modules], modules),
        Work("xfunc `Nat` in `project/`", ["xfunc", "Nat", project], None, modules),
        *on_versions(folder, polar),
    ]


def on_versions(folder: Path, polar: Path) -> Iterator[Work]:
    """The commands that `pol` lacks, each with the one of ours that does the most similar work."""

    def version(original: Path, name: str, *rewrite: str) -> Path:
        # A rewrite looks for importers below its files, so the copies are kept apart from those.
        copy = folder.with_name(f"{folder.name}-{name}") / original.name
        copy.parent.mkdir()
        (shutil.copytree if original.is_dir() else shutil.copy)(original, copy)
        if rewrite:
            subprocess.run([polar, *rewrite, copy, "--in-place", "--quiet"], check=True)
        return copy

    def edited(path: Path) -> Path:
        with (path / "m7.pol" if path.is_dir() else path).open("a") as file:
            file.write("\n// An edit.\nlet added: Type { Type }\n")
        return path

    def extended(path: Path, ty: str) -> Path:
        """Adds what the flip was for: a copy of the type's last `codef`, under a new name."""
        file = path / "core.pol" if path.is_dir() else path
        text = file.read_text()
        *_, last = re.finditer(rf"(?ms)^codef \w+(\([^\n]*\): {ty} {{\n.*?^}}\n)", text)
        file.write_text(f"{text[: last.end()]}\ncodef Added{last[1]}{text[last.end() :]}")
        return path

    project = folder / "project"
    flip: Peer = ("xfunc `Nat`", ["xfunc", "Nat", project])
    yield Work("rename `Nat` in `project/`", ["rename", "Nat", "Count", project], peer=flip)
    lifted = version(project, "lifted", "lift", "Fun")
    flip = ("xfunc `Fun`", ["xfunc", "Fun", project])
    yield Work("inline `Fun` in `project/`, once lifted", ["inline", "Fun", lifted], peer=flip)
    flipped = version(project, "flipped", "xfunc", "Nat")
    review: Command = ["review", project, flipped]
    yield Work("review of the flip of `Nat` in `project/`", review)
    merge: Command = ["merge", project, flipped, edited(version(project, "branch"))]
    yield Work("merge of that flip and an edit", merge, peer=("review", review))
    for ty, name, edit in [
        ("Nat", "project/", "an edit"),
        ("Nat", "project/", "a new constructor"),
        ("Nat", "proofs.pol", "an edit"),
        ("Fun", "proofs.pol", "an edit"),
        ("Op", "matrix.pol", "an edit"),
        ("Op", "matrix.pol", "a new constructor"),
    ]:
        path = version(folder / name, f"{ty}-{Path(name).stem}-{edit.split()[-1]}")
        commit(path if path.is_dir() else path.parent)
        back: Command = ["xfunc", ty, path]
        subprocess.run([polar, *back, "--in-place", "--quiet"], check=True)
        if edit == "an edit":
            edited(path)
        else:
            extended(path, ty)
        summary = subprocess.run([polar, *back], capture_output=True, check=True).stderr
        if b"written as in HEAD" not in summary:
            raise SystemExit(f"this does not take the way back: {' '.join(map(str, back))}")
        plain = ("`--fresh`", [*back, "--fresh"])
        yield Work(f"way back of `{ty}` in `{name}`, after {edit}", back, peer=plain)


def commit(folder: Path) -> None:
    git = ["git", "-c", "user.name=bench", "-c", "user.email=bench@example.org"]
    for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "Start", "--no-gpg-sign"]):
        subprocess.run([*git, *words], cwd=folder, check=True)


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def table(*headings: str) -> None:
    print()
    row(*headings)
    row("---", *["---:"] * (len(headings) - 1))


def shown(cost: Cost) -> str:
    return f"{cost.milliseconds:,.1f} ms, {cost.megabytes:,.0f} MB"


def side_by_side(works: list[Work], polar: Path, floor: Path, pol: Path | None, runs: int) -> None:
    table("work", "parse floor", "polar", "pol", "times faster", "share of memory")
    for work in (work for work in works if not work.peer):
        parses = (float(subprocess.check_output([floor, *work.parsed])) for _ in range(runs))
        parse = f"{statistics.median(parses):,.1f} ms" if work.parsed else ""
        if pol and work.theirs:
            ours, theirs = measure([[polar, *work.ours], [pol, *work.theirs]], runs)
            speed, share = (
                theirs.milliseconds / ours.milliseconds,
                ours.megabytes / theirs.megabytes,
            )
            row(work.name, parse, shown(ours), shown(theirs), f"{speed:.1f}", f"{share:.0%}")
        else:
            row(work.name, parse, shown(measure([[polar, *work.ours]], runs)[0]), "", "", "")


def beside_peers(works: list[Work], polar: Path, runs: int) -> None:
    table("work", "polar", "beside", "which takes", "times the time")
    for work in works:
        if work.peer:
            name, command = work.peer
            ours, peer = measure([[polar, *work.ours], [polar, *command]], runs)
            ratio = ours.milliseconds / peer.milliseconds
            row(work.name, shown(ours), name, shown(peer), f"{ratio:.2f}")


def scaling(small: list[Work], large: list[Work], polar: Path, runs: int) -> None:
    table("work", "at scale 1", "at scale 10", "times the time", "times the memory")
    for one, ten in zip(small, large):
        base, scaled = measure([[polar, *one.ours], [polar, *ten.ours]], runs)
        time_ratio, memory = (
            scaled.milliseconds / base.milliseconds,
            scaled.megabytes / base.megabytes,
        )
        row(one.name, shown(base), shown(scaled), f"{time_ratio:.1f}", f"{memory:.1f}")


def jobs(project: Path, polar: Path, runs: int) -> None:
    table("`project/`", "1 job", "2 jobs", "times faster")
    for command in (["check"], ["fmt", "--check"]):
        one, two = measure([[polar, *command, project, "--jobs", n] for n in "12"], 3 * runs)
        row(command[0], shown(one), shown(two), f"{one.milliseconds / two.milliseconds:.2f}")


def editor(folder: Path, polar: Path) -> None:
    table("median (worst)", "a new declaration", "typing", "completion")
    project = folder / "project"
    for name, file, others in [
        (
            "one module of `project/`, with `all.pol` open",
            project / "m7.pol",
            [project / "all.pol"],
        ),
        ("`core.pol`, which all import", project / "core.pol", [project / "all.pol"]),
        ("`proofs.pol`", folder / "proofs.pol", []),
    ]:
        seconds = lsp_latency.measure(str(polar), file, others, edits=20)
        figures = (lsp_latency.summary(times) for times in seconds.values())
        row(name, *(f"{it['median_ms']:.1f} ms ({it['worst_ms']:.1f})" for it in figures))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE[:TYPE]")
    parser.add_argument("--pol", type=Path, help="the reference compiler of the current dialect")
    parser.add_argument("--runs", type=int, default=7, help="timed runs of each command")
    options = parser.parse_args()
    polar, floor = build()
    pol = options.pol and options.pol.resolve()
    given: list[Work] = []
    for argument in options.files:
        file, _, name = (argument, "", "") if os.path.exists(argument) else argument.rpartition(":")
        given.extend(on_file(Path(file).resolve(), [name] if name else []))
    with tempfile.TemporaryDirectory() as scratch:
        one, ten = Path(scratch).resolve() / "1", Path(scratch).resolve() / "10"
        small, large = generated(one, 1, polar), generated(ten, 10, polar)
        side_by_side(given + small, polar, floor, pol, options.runs)
        beside_peers(small, polar, options.runs)
        scaling(small, large, polar, options.runs)
        jobs(one / "project", polar, options.runs)
        editor(one, polar)


if __name__ == "__main__":
    main()
