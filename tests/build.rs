//! Sets `cfg(todays_solver)` unless the compiler uses the next trait solver, which infers less in a few places.
//! Also makes one doctest of the tutorial.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

/// Only today's solver takes the type inside `None` from the trait object.
const PROBE: &str = "
    trait Prefer<T> { type Nothing; }
    impl<Any: ?Sized, T> Prefer<T> for Any { type Nothing = (); }
    fn take<V>(_: V) -> Option<<dyn Prefer<Option<u8>, Nothing = ()> as Prefer<V>>::Nothing> { None }
    fn main() { take(None); }
";

/// The file that a reader has at the end of the tutorial: its Rust blocks in order, with its one-line diffs applied.
fn finished_tutorial(page: &str) -> String {
    let mut code = String::new();
    for block in page.split("```").skip(1).step_by(2) {
        let (language, text) = block.split_once('\n').expect("a fence ends its line");
        let line = |sign| text.lines().find_map(|line| line.strip_prefix(sign)).expect("a diff replaces a line");
        match language.trim() {
            "rust" => code += text,
            "diff" => code = code.replace(line('-'), line('+')),
            _ => {}
        }
    }
    format!("```rust,test_harness\n{code}```\n")
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=../docs/tutorial.md");
    println!("cargo::rustc-check-cfg=cfg(todays_solver)");

    let variable = |name| env::var(name).ok().filter(|value| !value.is_empty());
    let tutorial = finished_tutorial(&fs::read_to_string("../docs/tutorial.md")?);
    fs::write(Path::new(&variable("OUT_DIR").expect("Cargo sets it")).join("tutorial.md"), tutorial)?;

    let programs: Vec<_> = ["RUSTC_WORKSPACE_WRAPPER", "RUSTC"].into_iter().filter_map(variable).collect();
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    let mut compiler = Command::new(&programs[0])
        .args(&programs[1..])
        .args(flags.iter().flat_map(|flags| flags.split('\x1f')))
        .args(["-", "--edition=2024", "--cap-lints=allow", "--emit=metadata", "--out-dir"])
        .args(variable("OUT_DIR"))
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    compiler.stdin.take().expect("it is piped").write_all(PROBE.as_bytes())?;
    if compiler.wait()?.success() {
        println!("cargo::rustc-cfg=todays_solver");
    }
    Ok(())
}
