//! `--partial`.

use expect_test::expect;

use crate::project::{LAMP, PACKAGE, Project};

/// `Lamp` has a predicate that cannot be translated, and `Fan` shares a sequence with it.
const SUITE: &str = "#![deny(warnings)]
use mockall::predicate::*;
use mockall::{PredicateBooleanExt, Sequence, automock, mock};

#[automock]
pub trait Lamp { fn dim(&self, level: u8); fn load(&self, file: &std::path::Path); }
mock! { Fan { fn spin(&self); } }
mock! { Bell { fn ring(&self, times: u8); } }

#[test]
#[should_panic(expected = \"MockLamp::dim(1): No matching expectation found\")]
fn test() {
    let (mut lamp, mut fan, mut bell) = (MockLamp::new(), MockFan::new(), MockBell::new());
    let mut order = Sequence::new();
    let mut rings = Sequence::new();
    lamp.expect_load().with(path::eq_file(\"Cargo.toml\")).never();
    lamp.expect_dim().with(eq(2).or(eq(3))).once().in_sequence(&mut order).return_const(());
    fan.expect_spin().once().in_sequence(&mut order).return_const(());
    bell.expect_ring().with(lt(3)).once().in_sequence(&mut rings).return_const(());
    bell.ring(1);
    bell.checkpoint();
    lamp.dim(1);
    fan.checkpoint();
}
";

#[test]
fn what_can_move_moves_and_a_later_run_moves_the_rest() {
    let project = Project::buildable("mixed", SUITE);
    assert!(project.refused(&[]).contains("pass `--partial`"));

    let messages = project.migrate_checked(&["--partial"]).passed();

    expect![[r#"
        warning: src/lib.rs:17: mocky has no matcher for `path::eq_file`
            help: test the argument in a closure: `.withf(|argument| ..)`
        note: src/lib.rs:19: `MockFan` stays on mockall, since it is used here with something that does
        Migrated mixed: 1 mock, 1 expectation, 1 checkpoint, 2 files changed
            still on mockall: MockLamp, MockFan
        Read the diff, then run `cargo test`.
        #![cfg(test)]
        #![deny(warnings)]
        use mocky::matchers::within;
        use mockall::predicate::*;
        use mockall::{PredicateBooleanExt, Sequence, automock, mock};

        #[automock]
        pub trait Lamp { fn dim(&self, level: u8); fn load(&self, file: &std::path::Path); }
        mock! { Fan { fn spin(&self); } }
        mocky::mock! { #[mocky(strict)] struct MockBell; impl MockBell { fn ring(&self, times: u8); } }

        #[test]
        #[should_panic(expected = "MockLamp::dim(1): No matching expectation found")]
        fn test() {
            let (mut lamp, mut fan, bell) = (MockLamp::new(), MockFan::new(), MockBell::new());
            let mut order = Sequence::new();
            let rings = mocky::Sequence::new();
            lamp.expect_load().with(path::eq_file("Cargo.toml")).never();
            lamp.expect_dim().with(eq(2).or(eq(3))).once().in_sequence(&mut order).return_const(());
            fan.expect_spin().once().in_sequence(&mut order).return_const(());
            bell.ring.with(within(..3)).times(1).in_sequence(&rings);
            bell.ring(1);
            mocky::verify(&bell);
            mocky::reset(&bell);
            lamp.dim(1);
            fan.checkpoint();
        }
    "#]]
    .assert_eq(&(messages + &project.read("src/lib.rs")));
    assert!(project.read("Cargo.toml").contains("mockall = \"0.15\"\nmocky = "));
    let once = project.files();
    assert!(project.migrate(&["--partial"]).passed().contains("none of it can move yet"));
    assert_eq!(project.files(), once);

    project.write("src/lib.rs", project.read("src/lib.rs").replace("eq_file(\"Cargo.toml\")", "exists()"));
    project.migrate_checked(&[]).passed();
    assert!(!project.read("src/lib.rs").contains("mockall") && !project.read("Cargo.toml").contains("mockall"));
}

#[test]
fn another_crates_mock_keeps_its_predicates_and_sequences() {
    let project = Project::package(&format!(
        "{LAMP}use mockall::{{Sequence, predicate::{{eq, gt}}}};
fn set_up(bulb: &mut theirs::MockBulb, lamp: &mut MockLamp, order: &mut Sequence) {{
    let bright = gt(9);
    bulb.expect_glow().with(bright).in_sequence(order).return_const(1);
    lamp.expect_dim().with(eq(1)).once().return_const(true);
}}
"
    ));
    let messages = project.migrate(&["--partial"]).passed();
    expect![[r#"
        warning: src/lib.rs:5: this mock is not declared in the workspace, or a macro hides it
            help: declare a mock of your own with `mock!`
        Migrated shop: 1 mock, 1 expectation, 2 files changed
            still on mockall: code for mocks that are declared elsewhere
        Read the diff, then run `cargo test`.
        #[mocky::mocky(strict)] pub trait Lamp { fn dim(&self, level: u8) -> bool; }
        use mockall::{Sequence, predicate::gt};
        fn set_up(bulb: &mut theirs::MockBulb, lamp: &mut MockLamp, order: &mut Sequence) {
            let bright = gt(9);
            bulb.expect_glow().with(bright).in_sequence(order).return_const(1);
            lamp.dim.with(1).times(1).returns(true);
        }
    "#]]
    .assert_eq(&(messages + &project.read("src/lib.rs")));
}

#[test]
fn features_enable_both_crates() {
    let manifest =
        "[features]\nmocks = [\"mockall\"]\n[dependencies]\nmockall = { version = \"0.13\", optional = true }\n";
    let library = format!(
        "{LAMP}#[mockall::automock] trait Bell {{ fn ring(&self); }} fn f(bell: &mut MockBell) {{ g(bell.expect_ring()); }}"
    );
    let project = Project::new(&[("Cargo.toml", &format!("{PACKAGE}{manifest}")), ("src/lib.rs", &library)]);
    project.migrate(&["--partial"]).passed();
    expect![[r#"
        [features]
        mocks = ["mockall"]
        mockall = ["dep:mockall", "dep:mocky"]
        [dependencies]
        mockall = { version = "0.13", optional = true }
        mocky = { git = "file:///mocky", optional = true }
    "#]]
    .assert_eq(&project.read("Cargo.toml").replace(PACKAGE, ""));
}

#[test]
fn a_mock_stays_for_a_package_that_is_not_selected() {
    let package = |name: &str, rest: &str| PACKAGE.replace("shop", name) + rest;
    let project = Project::new(&[
        ("Cargo.toml", "[workspace]\nmembers = [\"app\", \"lamps\"]\n[workspace.dependencies]\nmockall = \"0.13\"\n"),
        ("lamps/Cargo.toml", &package("lamps", "[dependencies]\nmockall.workspace = true\n")),
        ("lamps/src/lib.rs", &format!("{LAMP}#[mockall::automock] trait Bell {{}}")),
        ("app/Cargo.toml", &package("app", "[dependencies]\nlamps = { path = \"../lamps\" }\n")),
        ("app/src/lib.rs", "fn test(lamp: &mut lamps::MockLamp) { lamp.expect_dim().never(); }\n"),
    ]);
    project.migrate(&["--partial", "-p", "lamps"]).passed();
    assert_eq!(project.read("lamps/src/lib.rs"), format!("{LAMP}#[mocky::mocky(strict)] trait Bell {{}}"));
    assert!(project.read("Cargo.toml").ends_with("mockall = \"0.13\"\nmocky = { git = \"file:///mocky\" }\n"));
    assert!(project.read("lamps/Cargo.toml").ends_with("mockall.workspace = true\nmocky = { workspace = true }\n"));
}
