#!/usr/bin/env python3
"""Time a dry run of `cargo mocky migrate` on generated workspaces of growing size; prints markdown.

Each has one small mockall suite. The rest is code with no mocks: half in that suite's own package, and half in a
member that it depends on. Exits 2 when a run could not be measured. Needs Python 3.11 and Linux.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
UNITS_PER_FILE = 80

SUITE = """
#[cfg_attr(test, mockall::automock)]
pub trait Store {
    fn save(&self, record: part0::Record0x0) -> bool;
}

#[test]
fn saves() {
    let mut store = MockStore::new();
    store.expect_save().times(1).returning(|_| true);
    assert!(store.save(Default::default()));
}
"""

UNIT = """
/// One kind of record, as a generator of clients would write it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record@ {
    pub name: String,
    pub sizes: Vec<u64>,
}

impl Record@ {
    pub fn total(&self, limit: u64) -> Result<u64, String> {
        let total = self.sizes.iter().filter(|size| **size > 0).map(|size| size * 2).sum();
        if total > limit { Err(format!("{} is too large", self.name)) } else { Ok(total) }
    }
}

pub fn named_@(name: &str) -> Record@ {
    Record@ { name: name.trim().to_owned(), ..Default::default() }
}
"""


def write_package(folder: Path, dependencies: str, size: float, suite: str) -> None:
    (folder / "src").mkdir(parents=True)
    (folder / "Cargo.toml").write_text(f'[package]\nname = "{folder.name}"\nedition = "2021"\n{dependencies}', "utf-8")
    files = written = 0
    while written < size:
        units = (UNIT.replace("@", f"{files}x{unit}") for unit in range(UNITS_PER_FILE))
        written += (folder / f"src/part{files}.rs").write_text("".join(units), "utf-8")
        files += 1
    modules = "".join(f"pub mod part{file};\n" for file in range(files))
    (folder / "src/lib.rs").write_text(modules + suite, "utf-8")


def write_workspace(root: Path, megabytes: int) -> None:
    (root / "Cargo.toml").write_text('[workspace]\nmembers = ["shop", "model"]\nresolver = "2"\n', "utf-8")
    dependencies = '[dependencies]\nmodel = { path = "../model" }\n[dev-dependencies]\nmockall = "0.15"\n'
    write_package(root / "shop", dependencies, megabytes * 1e6 / 2, SUITE)
    write_package(root / "model", "", megabytes * 1e6 / 2, "")


def build_command(profile: str) -> str:
    build = ["cargo", "build", "--quiet", "--package=cargo-mocky", f"--profile={profile}", "--message-format=json"]
    lines = subprocess.run(build, cwd=CHECKOUT, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    return next(str(path) for line in lines.splitlines() if (path := json.loads(line).get("executable")))


def measure(command: str, root: Path) -> tuple[float, float, float]:
    """Return a dry run's seconds on the clock and on the CPU, and its peak memory in MB."""
    arguments = [command, "mocky", "migrate", "--dry-run", f"--mocky-path={CHECKOUT / 'mocky'}"]
    with tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        start = time.monotonic()
        child = subprocess.Popen(arguments, cwd=root, stdout=log, stderr=log)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        if "Would migrate shop: 1 mock, 1 expectation" not in (output := log.read()) or child.returncode:
            raise subprocess.SubprocessError(f"the suite was not translated:\n{output}")
    return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sizes", metavar="MB", type=int, nargs="*", default=[10, 300], help="default: 10 300")
    parser.add_argument("--profile", default="release", help="cargo's profile for the command; default: release")
    args = parser.parse_args()
    if min(args.sizes) < 1:
        parser.error("each size must be at least 1")
    try:
        command = build_command(args.profile)
        print(f"## Dry run of `cargo mocky migrate`, {args.profile} profile\n")
        print("| Source, MB | Time, s | CPU, s | Peak memory, MB |\n| ---: | ---: | ---: | ---: |", flush=True)
        for megabytes in args.sizes:
            with tempfile.TemporaryDirectory() as folder:
                write_workspace(Path(folder), megabytes)
                seconds, cpu, memory = measure(command, Path(folder))
            print(f"| {megabytes} | {seconds:.1f} | {cpu:.1f} | {memory:.0f} |", flush=True)
    except (subprocess.SubprocessError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
