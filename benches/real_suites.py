#!/usr/bin/env python3
"""Time the incremental and the whole test build of mockall suites, before and after `cargo mocky migrate`.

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
import time
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

from real_traits import CHECKOUT, SCRATCH, SetupError, cargo, copy_crate

SUITES = SCRATCH / "suites"
RUNS = int(os.environ.get("MOCKY_BENCH_RUNS", "3"))
LEAN_RUNTIME = "--config=profile.dev.package.mocky-runtime.debug=false"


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
    for source in before.rglob("*.rs"):  # Or Cargo would keep what an earlier run built, with the tests that it added.
        source.touch()
    shutil.rmtree(after, ignore_errors=True)
    shutil.copytree(before, after)
    flags = ["--allow-no-vcs", "--no-check", f"--mocky-path={CHECKOUT / 'mocky'}"]  # `measure` builds and tests it.
    execute(after, str(command), "mocky", "migrate", *flags)
    return before, after


def rebuild_seconds(root: Path, suite: Suite, incremental: bool) -> float:
    """CPU time to build the tests after one is added."""
    entry = root / "src/lib.rs" if (root / "src/lib.rs").exists() else root / "src/main.rs"
    with entry.open("a", encoding="utf-8") as source:
        source.write(f"\n#[test]\nfn added_{time.monotonic_ns()}() {{}}\n")
    # Only the suite's own crate changes its mode. mocky is built as a dependency from a registry is.
    profile = f"--config=profile.dev.package.{suite.name}.incremental={str(incremental).lower()}"
    start = resource.getrusage(resource.RUSAGE_CHILDREN)
    output(cargo(root, "test", "--no-run", profile, *suite.arguments), root)
    end = resource.getrusage(resource.RUSAGE_CHILDREN)
    return end.ru_utime - start.ru_utime + end.ru_stime - start.ru_stime


def passing_tests(root: Path, suite: Suite) -> int:
    report = output(cargo(root, "test", *suite.arguments), root)
    return sum(int(count) for count in re.findall(r"^test result: ok\. (\d+) passed", report, re.MULTILINE))


def measure(suite: Suite, command: Path) -> list[float]:
    """Print the suite's row, and return its incremental and its whole ratio."""
    roots = prepare(suite, command)
    expected, passed = (passing_tests(root, suite) for root in roots)
    if not expected or passed != expected:
        raise SetupError(f"{suite.name}: {expected} tests pass with mockall, and {passed} with mocky")
    row, ratios = f"| {suite.name} {suite.version} | {passed} |", []
    for incremental in (True, False):
        # In turns, so that drift in the machine's load hits both alike. The first round fills the cache.
        runs = [[rebuild_seconds(root, suite, incremental) for root in roots] for _ in range(RUNS + incremental)]
        theirs, ours = (median(side) for side in zip(*runs[-RUNS:]))
        row += f" {theirs:.2f} | {ours:.2f} | {ours / theirs:.2f} |"
        ratios.append(ours / theirs)
    print(row, flush=True)
    return ratios


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("set_file", metavar="SET_FILE", type=Path)
    parser.add_argument("--only", nargs="+", metavar="CRATE", help="measure just these crates of the set")
    parser.add_argument("--lean", action="store_true", help="build mocky's runtime without debug info")
    args = parser.parse_args()
    os.environ["CARGO_PROFILE_DEV_INCREMENTAL"] = "false"
    os.environ.pop("CARGO_INCREMENTAL", None)
    try:
        suites, command = read_suites(args.set_file, args.only), build_command()
        if args.lean:
            suites = [suite._replace(arguments=[LEAN_RUNTIME, *suite.arguments]) for suite in suites]
        print(f"## Test build of real suites: CPU s, median of {RUNS}\n")
        print("| Crate | Tests | Incremental: mockall | mocky | Ratio | Whole: mockall | mocky | Ratio |")
        print("| ---" + " | ---:" * 7 + " |", flush=True)
        ratios = [measure(suite, command) for suite in suites]
    except (SetupError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    for build, column in zip(("incremental", "whole"), zip(*ratios)):
        print(f"\n{build}: geometric mean {geometric_mean(column):.2f}, worst {max(column):.2f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
