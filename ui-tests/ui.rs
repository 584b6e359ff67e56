//! Each case is compared with its `.stderr`. After changing a message, run with `TRYBUILD=overwrite` and read the diff.

#[test]
fn each_case_fails_with_its_message() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("macros/*.rs");
    cases.compile_fail("slips/*.rs");
}
