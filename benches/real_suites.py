#!/usr/bin/env python3
"""Time the test build of published mockall suites, before and after `cargo mocky migrate`; prints markdown.

SET_FILE lists one crate per line: `name exact-version [arguments of cargo test]`. A suite counts only if
the same number of tests pass on both sides. Scratch space is $MOCKY_CORPUS_DIR, and $MOCKY_BENCH_RUNS is
the number of runs per median. Exits 2 when a suite could not be measured. Needs Python 3.11 and Linux.
"""

import argparse
import os
import re
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

from real_traits import CHECKOUT, SCRATCH, SetupError, cargo, copy_crate

SUITES = SCRATCH / "suites"
RUNS = int(os.environ.get("MOCKY_BENCH_RUNS", "3"))


class Suite(NamedTuple):
    name: str
    version: str
    arguments: list[str]


def read_suites(path: Path, only: list[str] | None) -> list[Suite]:
    rows = [row for line in path.read_text("utf-8").splitlines() if (row := line.partition("#")[0].split())]
    for row in rows:
        if len(row) < 2 or not re.fullmatch(r"[\w-]+", row[0]):
            raise SetupError(f"{path}: expected `name exact-version [arguments]`, got `{' '.join(row)}`")
    suites = [Suite(row[0], row[1], row[2:] or ["--lib"]) for row in rows if not only or row[0] in only]
    if not suites:
        raise SetupError(f"{path} has no such suite")
    return suites


def output(done: subprocess.CompletedProcess[str], root: Path) -> str:
    """Return what a command printed, if it succeeded."""
    if done.returncode:
        raise SetupError(f"{root}: `{' '.join(done.args)}` failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def execute(root: Path, *command: str) -> None:
    output(subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8", check=False), root)


def build_command() -> Path:
    target = SUITES / "target"
    execute(CHECKOUT, "cargo", "build", "--package=cargo-mocky", f"--target-dir={target}")
    return target / "debug" / "cargo-mocky"


def prepare(suite: Suite, command: Path) -> tuple[Path, Path]:
    """Make the crate as published and its migration, in folders that do not share a build."""
    before, after = SUITES / "before" / suite.name, SUITES / "after" / suite.name
    copy_crate(suite.name, suite.version, before)
    with (before / "Cargo.toml").open("a", encoding="utf-8") as manifest:
        manifest.write("\n[workspace]\n")
    shutil.rmtree(after, ignore_errors=True)
    shutil.copytree(before, after)
    execute(after, str(command), "mocky", "migrate", "--allow-no-vcs", f"--mocky-path={CHECKOUT / 'mocky'}")
    return before, after


def rebuild_seconds(root: Path, suite: Suite) -> float:
    """CPU time to build the tests as if the sources had changed."""
    for source in root.glob("src/*.rs"):
        source.touch()
    start = resource.getrusage(resource.RUSAGE_CHILDREN)
    output(cargo(root, "test", "--no-run", *suite.arguments), root)
    end = resource.getrusage(resource.RUSAGE_CHILDREN)
    return end.ru_utime - start.ru_utime + end.ru_stime - start.ru_stime


def passing_tests(root: Path, suite: Suite) -> int:
    report = output(cargo(root, "test", *suite.arguments), root)
    return sum(int(count) for count in re.findall(r"^test result: ok\. (\d+) passed", report, re.MULTILINE))


def measure(suite: Suite, command: Path) -> float:
    """Print the suite's row, and return its ratio."""
    before, after = prepare(suite, command)
    for root in (before, after):  # This builds the dependencies too, so it is not counted.
        rebuild_seconds(root, suite)
    expected, passed = passing_tests(before, suite), passing_tests(after, suite)
    if not expected or passed != expected:
        raise SetupError(f"{suite.name}: {expected} tests pass with mockall, and {passed} with mocky")
    # In turns, so that drift in the machine's load hits both alike.
    runs = [(rebuild_seconds(before, suite), rebuild_seconds(after, suite)) for _ in range(RUNS)]
    theirs, ours = median(run[0] for run in runs), median(run[1] for run in runs)
    print(f"| {suite.name} {suite.version} | {passed} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.2f} |", flush=True)
    return ours / theirs


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("set_file", metavar="SET_FILE", type=Path)
    parser.add_argument("--only", nargs="+", metavar="CRATE", help="measure just these crates of the set")
    args = parser.parse_args()
    os.environ["CARGO_INCREMENTAL"] = "0"
    try:
        suites, command = read_suites(args.set_file, args.only), build_command()
        print(f"## Test build of real suites: CPU s, median of {RUNS}\n")
        print("| Crate | Tests | mockall | mocky | Ratio |\n| --- | ---: | ---: | ---: | ---: |", flush=True)
        ratios = [measure(suite, command) for suite in suites]
    except (SetupError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print(f"\ngeometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
