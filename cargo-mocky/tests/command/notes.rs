//! What moves, but may need a look.

use expect_test::expect;

use crate::project::{LAMP, Project};

fn messages(code: &str) -> String {
    Project::package(&format!("{LAMP}{code}")).migrate(&[]).passed()
}

#[test]
fn a_count_that_may_be_zero_beside_a_stub_for_any_call() {
    expect![[r#"
        note: src/lib.rs:4: if this count is 0, it now forbids its calls even where another stub matches them: write it only where the count is above 0
        Migrated shop: 1 mock, 3 expectations, 2 files changed
        Read the diff, then run `cargo test`.
    "#]].assert_eq(&messages(
        "fn lamp(dimmed: usize) -> MockLamp {
            let mut lamp = MockLamp::new();
            lamp.expect_dim().withf(|level| *level == 1).times(dimmed).return_const(true);
            lamp.expect_dim().withf(|level| *level == 2).times(2).return_const(true);
            lamp.expect_dim().return_const(false);
            lamp
        }",
    ));
}

#[test]
fn a_test_that_catches_a_panic() {
    expect![[r#"
        note: src/lib.rs:2: this test catches a panic: if that is a mock's failure, add `mocky::take_failures(&mock)`, or mocky raises it again
        note: src/lib.rs:3: this test catches a panic: if that is a mock's failure, add `mocky::take_failures(&mock)`, or mocky raises it again
        Migrated shop: 1 mock, 2 files changed
        Read the diff, then run `cargo test`.
    "#]].assert_eq(&messages(
        "#[test] fn caught() { assert!(std::panic::catch_unwind(|| MockLamp::new().dim(1)).is_err()); }
        #[test] fn joined() { let lamp = MockLamp::new(); std::thread::spawn(move || lamp.dim(1)).join().unwrap_err(); }
        #[test] fn has_no_mock() { std::panic::catch_unwind(|| ()).unwrap(); }",
    ));
}

#[test]
fn a_forbidden_call_that_gives_a_future() {
    expect![[r#"
        note: src/lib.rs:3: mocky counts a call to `ring` once its future is polled, so `times(0)` allows one that is never awaited
        Migrated shop: 2 mocks, 3 expectations, 2 files changed
        Read the diff, then run `cargo test`.
    "#]].assert_eq(&messages(
        "#[mockall::automock] trait Bell { fn ring(&self) -> impl Future<Output = ()>; async fn mute(&self); }
        fn silent(bell: &mut MockBell) { bell.expect_ring().never(); bell.expect_mute().never(); }
        fn quiet(bell: &mut MockBell) { bell.expect_ring().times(0); }",
    ));
}
