//! Sets `cfg(todays_solver)` unless the compiler uses the next trait solver, which infers less in a few places.

use std::env;
use std::io::Write;
use std::process::{Command, Stdio};

/// Only today's solver takes the type inside `None` from the trait object.
const PROBE: &str = "
    trait Prefer<T> { type Nothing; }
    impl<Any: ?Sized, T> Prefer<T> for Any { type Nothing = (); }
    fn take<V>(_: V) -> Option<<dyn Prefer<Option<u8>, Nothing = ()> as Prefer<V>>::Nothing> { None }
    fn main() { take(None); }
";

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(todays_solver)");

    let variable = |name| env::var(name).ok().filter(|value| !value.is_empty());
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
