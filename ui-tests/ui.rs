//! Each case is compared with its `.stderr`. After changing a message, run with `TRYBUILD=overwrite` and read the diff.

// The compiler words its part of each message anew with each release.
#[rustversion::attr(not(stable(1.95)), ignore = "the snapshots are those of Rust 1.95")]
#[test]
fn each_case_fails_with_its_message() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("macros/*.rs");
    cases.compile_fail("slips/*.rs");
}
