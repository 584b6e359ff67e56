//! What the attributes of rstest, test-case, serial_test and async runtimes are taken to do, and to have generated.

use syn::{Attribute, Ident, Path};

use super::attributes::is_attribute;
use super::names::spelling;
use crate::syntax::types::{has_segment, last_name};

/// Whether the attribute makes plain tests of a function that is async or has parameters: it has "test" in its name
/// and is not Rust's own, or is rstest_reuse's `apply`.
pub fn makes_tests(attribute: &Attribute) -> bool {
    let path = attribute.path();
    let is_builtin = path.is_ident("test") || has_segment(path, "prelude");
    (spelling(path).contains("test") && !is_builtin) || is_attribute(attribute, "apply")
}

/// Whether this is `#[case(..)]` or `#[case::name(..)]`, which keeps the attributes above it to itself.
pub fn is_rstest_case(attribute: &Attribute) -> bool {
    attribute.path().segments.first().is_some_and(|first| first.ident == "case")
}

/// Whether this is the function by which rstest's `#[timeout]` runs a closure on another thread.
pub fn is_rstest_timeout(function: &Path) -> bool {
    last_name(function) == "execute_with_timeout_sync"
}

/// Whether the attribute is one of serial_test's that lock a file, and so hold between processes.
pub fn is_file_lock(attribute: &Attribute) -> bool {
    is_attribute(attribute, "file_serial") || is_attribute(attribute, "file_parallel")
}

/// For a function that `#[serial]` or `#[parallel]` calls, the one that takes the same lock around a plain `fn()`.
pub fn serial_lock(function: &Path) -> Option<Path> {
    let name = last_name(function).replace("_async", "").replace("_with_return", "");
    if function.segments.len() < 2 || !["local_serial_core", "local_parallel_core"].contains(&name.as_str()) {
        return None;
    }
    let mut plain = function.clone();
    let last = plain.segments.last_mut()?;
    last.ident = Ident::new(&name, last.ident.span());
    Some(plain)
}
