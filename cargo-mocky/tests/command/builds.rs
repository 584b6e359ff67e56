//! The builds before and after, and what the compiler decides in them.

use expect_test::expect;

use crate::project::{LAMP, Project};

/// Only the compiler can tell that mocky's mock has a `Clone` already.
const CLASH: &str =
    "macro_rules! clone { ($($ty:tt)*) => { impl Clone for $($ty)* { fn clone(&self) -> Self { Self::new() } } } }
clone!(MockLamp);
";

#[test]
fn new_errors_restore_the_package() {
    let project = Project::buildable("clash", &format!("{LAMP}{CLASH}"));
    let before = project.files();

    let messages = project.migrate_checked(&[]).failed();

    assert_eq!(project.files(), before);
    assert!(messages.starts_with("error: src/lib.rs:"), "{messages}");
    assert!(messages.contains("this does not compile once it is migrated:\n    error[E0119]"), "{messages}");
    assert!(messages.contains("--broken-code") && messages.contains("Left clash unchanged"), "{messages}");
}

#[test]
fn broken_code_keeps_the_edits_and_still_fails() {
    let project = Project::buildable("kept", &format!("{LAMP}{CLASH}"));
    assert!(project.migrate_checked(&["--broken-code"]).failed().contains("error[E0119]"));
    assert!(project.read("src/lib.rs").contains("#[mocky::mocky(strict)]"));
}

#[test]
fn partial_keeps_only_the_mock_that_does_not_build() {
    let bell = "#[mockall::automock] pub trait Bell { fn ring(&self); }\n";
    let project = Project::buildable("half", &format!("{LAMP}{bell}{CLASH}"));
    assert!(project.migrate_checked(&["--partial"]).passed().contains("still on mockall: MockLamp\n"));
    assert!(project.read("src/lib.rs").contains(&format!("{LAMP}#[mocky::mocky(strict)] pub trait Bell")));
}

#[test]
fn a_package_that_did_not_build_moves_unchecked() {
    let project = Project::buildable("broken", &format!("{LAMP}const BROKEN: u8 = true;"));
    expect![[r#"
        warning: broken did not build before, so it goes unchecked: mismatched types
        Migrated broken: 1 mock, 2 files changed
        Read the diff, then run `cargo test`.
    "#]]
    .assert_eq(&project.migrate_checked(&[]).passed());
}

#[test]
fn features_reach_the_builds() {
    let project = Project::buildable(
        "featured",
        &format!("{LAMP}#[cfg(feature = \"more\")] mod more {{ use super::*; {CLASH} }}"),
    );
    project.write("Cargo.toml", project.read("Cargo.toml") + "[features]\nmore = []\n");
    project.migrate_checked(&["--features", "more"]).failed();
    project.migrate_checked(&["--all-features"]).failed();
    project.migrate_checked(&["--no-default-features"]).passed();
}

#[test]
fn a_file_that_a_build_script_writes_is_refused() {
    let project = Project::buildable("generated", "pub mod lamp;");
    project.write("lamp.txt", LAMP);
    project.write("src/lamp.rs", LAMP);
    project.write("build.rs", r#"fn main() { println!("cargo::rerun-if-changed=lamp.txt"); std::fs::copy("lamp.txt", "src/lamp.rs").unwrap(); }"#);
    let before = project.files();
    expect![[r#"
        error: src/lamp.rs:1: the build writes this file again, which undoes its migration
            help: change what generates it, or declare its mocks with `mock!` in another file
        Left generated unchanged: fix the 1 error above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]]
    .assert_eq(&project.migrate_checked(&[]).failed());
    assert_eq!(project.files(), before);
}

#[test]
fn only_what_is_newly_needless_goes() {
    let project = Project::buildable(
        "tidy",
        "#![deny(unused_mut)]
use std::collections::{BTreeMap, HashMap};
use std::{fmt::Write, pin::Pin};
#[mockall::automock] pub trait Lamp { fn name(&self) -> String; fn size(&self) -> u64; fn wait(&self) -> Pin<Box<dyn std::future::Future<Output = u8>>>; }
trait Boxed: Sized { fn boxed(self) -> Pin<Box<Self>> { Box::pin(self) } }
mod helpers { pub trait Show { fn show(&self) {} } impl<T> Show for T {} }
impl<T> Boxed for T {}
mod tests {
    use super::{Boxed, MockLamp, helpers::Show};
    #[test]
    fn test() {
        let mut lamp = MockLamp::new();
        lamp.expect_name().return_const(\"a\".repeat(2));
        lamp.expect_size().return_const(u8::MAX.pow(1));
        lamp.expect_wait().returning(|| async { 1 }.boxed());
        lamp.show();
    }
}
",
    );
    project.migrate_checked(&[]).passed();
    expect![[r##"
        #![cfg(test)]
        #![deny(unused_mut)]
        use std::collections::{BTreeMap, HashMap};
        use std::{fmt::Write, pin::Pin};
        #[mocky::mocky(strict)] pub trait Lamp { fn name(&self) -> String; fn size(&self) -> u64; fn wait(&self) -> Pin<Box<dyn std::future::Future<Output = u8>>>; }
        trait Boxed: Sized { fn boxed(self) -> Pin<Box<Self>> { Box::pin(self) } }
        mod helpers { pub trait Show { fn show(&self) {} } impl<T> Show for T {} }
        impl<T> Boxed for T {}
        mod tests {
            use super::{MockLamp, helpers::Show};
            #[test]
            fn test() {
                let lamp = MockLamp::new();
                lamp.name.returns("a".repeat(2));
                lamp.size.returns(u8::MAX.pow(1).into());
                lamp.wait.returns(1);
                lamp.show();
            }
        }
    "##]].assert_eq(&project.read("src/lib.rs"));
}

#[test]
fn only_a_formatted_file_is_formatted_again() {
    let test = "fn test(lamp: &mut MockLamp) {\n  lamp\n    .expect_dim()\n    .times(1)\n    .returning(|_| true)\n    .withf(|level| *level > 100);\n}\n";
    let project = Project::package(&format!("{LAMP}mod tidy;\n{test}"));
    project.write("rustfmt.toml", "tab_spaces = 2");
    project.write("src/tidy.rs", test);
    project.migrate(&[]).passed();
    assert!(project.read("src/lib.rs").contains("pub trait Lamp { fn dim"));
    assert_eq!(
        project.read("src/tidy.rs"),
        "fn test(lamp: &mut MockLamp) {\n  lamp.dim.when(|level| *level > 100).times(1).returns(true);\n}\n"
    );
}

#[cfg(unix)]
#[test]
fn an_interrupted_build_changes_nothing() {
    use std::process::{Command, Stdio};

    use crate::project::CHECKED;

    for signal in ["INT", "TERM", "KILL"] {
        // Once the edits are written, the script signals the command, whose id is in a file.
        let ids = tempfile::tempdir().unwrap();
        let id = ids.path().join("id");
        let project = Project::buildable("interrupted", LAMP);
        project.write("build.rs", format!(
            r#"fn main() {{
                if std::fs::read_to_string("Cargo.toml").unwrap().contains("mocky") {{
                    let id = std::fs::read_to_string({id:?}).unwrap();
                    std::process::Command::new("sh").args(["-c", &format!("kill -{signal} {{id}}; sleep 2")]).status().unwrap();
                }}
            }}"#
        ));
        let before = project.files();

        let child = Command::spawn(project.command(&CHECKED).stderr(Stdio::piped())).unwrap();
        std::fs::write(&id, child.id().to_string()).unwrap();

        assert!(!child.wait_with_output().unwrap().status.success(), "{signal}");
        assert_eq!(project.files(), before, "{signal}");
    }
}
