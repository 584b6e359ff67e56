//! What cannot be translated is listed, and holds its package back.

use expect_test::expect;

use crate::project::{LAMP, Project};

fn problems(code: &str) -> String {
    Project::package(&format!("{LAMP}{code}")).refused(&[])
}

#[test]
fn a_file_that_does_not_parse() {
    let project = Project::package(&format!("{LAMP}mod broken;\nmod latin;"));
    project.write("src/broken.rs", "fn fine() {}\nfn broken(lamp: MockLamp) { let = 1; }");
    project.write("src/latin.rs", b"// caf\xe9");
    expect![[r#"
        error: src/broken.rs:2: this file does not parse: expected one of: identifier, `::`, `<`, `_`, literal, `const`, `ref`, `mut`, `&`, parentheses, square brackets, `..`, `const`
            help: fix its syntax
        error: src/latin.rs:1: this file cannot be read: stream did not contain valid UTF-8
            help: make it readable text in UTF-8
        Left shop unchanged: fix the 2 errors above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]].assert_eq(&project.refused(&[]));
}

#[test]
fn predicates_that_mocky_lacks() {
    expect![[r#"
        error: src/lib.rs:3: this use of `Predicate` cannot be translated
            help: test the argument in a closure, `.withf(|argument| ..)`, or implement `mocky::matchers::Matcher` by hand
        error: src/lib.rs:5: mocky has no matcher for `float::is_close`
            help: test the argument in a closure: `.withf(|argument| ..)`
        error: src/lib.rs:6: mocky's matchers have no `eval`
            help: test the argument in a closure: `.withf(|argument| ..)`
        Left shop unchanged: fix the 3 errors above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]].assert_eq(&problems(
        "use mockall::{predicate::*, Predicate};
        impl Predicate<u8> for Odd {}
        fn test(lamp: &mut MockLamp) {
            lamp.expect_dim().with(float::is_close(1.0)).return_const(true);
            assert!(eq(1).eval(&1));
        }",
    ));
}

#[test]
fn expectations_that_cannot_be_followed() {
    expect![[r#"
        error: src/lib.rs:3: this expectation is passed on, so its remaining steps cannot be seen
            help: finish it in the function that begins it, and pass the mock around instead
        error: src/lib.rs:4: `expect_dim` is used in a way that cannot be followed
            help: write `mock.expect_f()` or `MockX::f_context()`, outside any macro with its own syntax
        error: src/lib.rs:5: this mock is not declared in the workspace, or a macro hides it
            help: declare a mock of your own with `mock!`
        error: src/lib.rs:6: the steps of this expectation cannot be put in the order that mocky needs
            help: in each branch, write the whole expectation as one chain
        error: src/lib.rs:8: `expect_dim` is used in a way that cannot be followed
            help: write `mock.expect_f()` or `MockX::f_context()`, outside any macro with its own syntax
        Left shop unchanged: fix the 5 errors above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]]
    .assert_eq(&problems(
        "fn test(lamp: &mut MockLamp, other: &mut theirs::MockBulb) {
            finish(lamp.expect_dim());
            MockLamp::expect_dim(lamp).never();
            other.expect_glow().with(mockall::predicate::eq(1)).return_const(1);
            let dim = lamp.expect_dim();
            for count in 0..2 { dim.times(count); }
            custom!(when lamp.expect_dim() => true);
        }",
    ));
}

#[test]
fn receivers_of_unknown_type() {
    expect![[r#"
        error: src/lib.rs:5: cannot tell which signature this is for: `MockLamp::dim` or `MockScreen::dim`
            help: give the receiver a type: `let mock: &mut MockX = ..;`
        error: src/lib.rs:6: cannot tell whether this `expect_off` is a mock's or your own
            help: give the receiver a type: `let receiver: &mut Type = ..;`
        Left shop unchanged: fix the 2 errors above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]]
    .assert_eq(&problems(
        "#[mockall::automock] trait Screen { fn dim(&self, level: &u8) -> bool; fn off(&self); }
        impl Script { fn expect_off(&mut self) {} }
        fn test() {
            unknown().expect_dim().withf(|level| *level == 1).return_const(true);
            unknown().expect_off();
        }",
    ));
}

#[test]
fn declarations_and_contexts_with_no_counterpart() {
    expect![[r#"
        error: src/lib.rs:3: mocky's `mock!` takes the mock's full name, which this macro is not given
            help: call `mock!` outside the macro, or give the mock a fixed name
        error: src/lib.rs:6: `frozen` gives a context of `MockClock` while this function holds another
            help: make all the contexts of `MockClock` in one function, since they must share a guard
        error: src/lib.rs:10: this expectation is passed on, so its remaining steps cannot be seen
            help: finish it in the function that begins it, and pass the mock around instead
        Left shop unchanged: fix the 3 errors above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]]
    .assert_eq(&problems(
        "impl Clone for MockLamp { fn clone(&self) -> Self { Self::new() } }
        macro_rules! declare { ($name:ident) => { mockall::mock! { $name {} } } }
        mockall::mock! { Clock { fn now() -> u8; fn zone() -> u8; } }
        fn frozen() -> impl Sized { MockClock::now_context() }
        fn test() { let (_now, zone) = (frozen(), 0); let zone = MockClock::zone_context(); }
        
        /// ```
        /// let lamp = shop::MockLamp::new();
        /// finish(lamp.expect_dim());
        /// ```
        fn documented() {}",
    ));
}

#[test]
fn an_item_that_mockall_only_passes_on() {
    expect![[r#"
        error: src/lib.rs:2: this use of `mockall` cannot be translated
            help: mockall only passes this item on: name it through its own crate
        Left shop unchanged: fix the 1 error above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]]
    .assert_eq(&problems("fn name(value: &dyn mockall::Any) -> &str { value.type_name() }"));
}
