//! Each case is compared with its `.stderr`. After changing a message, run with `TRYBUILD=overwrite` and read the diff.

// The compiler words its part of each message anew with each release.
#[rustversion::attr(not(stable(1.95)), ignore = "the snapshots are those of Rust 1.95")]
#[test]
fn each_case_fails_with_its_message() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("macros/*.rs");
    cases.compile_fail("slips/*.rs");
}

/// The workspace turns the `serde` feature on for all its other tests.
#[test]
fn a_failure_names_the_serde_feature_when_it_is_off() {
    trybuild::TestCases::new().pass("without_serde/unreadable_argument.rs");
}
