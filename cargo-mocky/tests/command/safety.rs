//! What keeps a run from losing anything.

use std::fs;

use expect_test::expect;

use crate::project::{LAMP, Project};

const MOCKY: [&str; 3] = ["--no-check", "--mocky-git", "file:///mocky"];

#[test]
fn version_control_is_required() {
    let project = Project::package(LAMP);
    assert!(project.run(&MOCKY).failed().contains("--allow-no-vcs"));
    assert!(
        project
            .run(&["--allow-dirty", "--no-check", "--mocky-git", "file:///mocky"])
            .failed()
            .contains("--allow-no-vcs")
    );
    assert_eq!(project.read("src/lib.rs"), LAMP);
}

#[test]
fn a_dirty_tree_is_refused_unless_allowed() {
    let project = Project::package(LAMP);
    project.git(&["init"]);
    assert!(project.run(&MOCKY).failed().contains("--allow-dirty"));
    assert_eq!(project.read("src/lib.rs"), LAMP);
    project.run(&["--allow-dirty", "--no-check", "--mocky-git", "file:///mocky"]).passed();
}

#[test]
fn a_clean_tree_is_migrated() {
    let project = Project::package(LAMP);
    project.git(&["init"]);
    project.git(&["add", "."]);
    project.git(&["commit", "-m", "mockall"]);
    project.run(&MOCKY).passed();
    assert!(project.read("src/lib.rs").starts_with("#[mocky::mocky(strict)]"));
}

#[test]
fn a_dry_run_prints_the_diff_and_writes_nothing() {
    let project = Project::package(LAMP);
    let before = project.files();
    let run = project.run(&["--dry-run", "--mocky-git", "file:///mocky"]);
    assert_eq!(project.files(), before);
    expect![[r#"
        --- a/src/lib.rs
        +++ b/src/lib.rs
        @@ -1 +1 @@
        -#[mockall::automock] pub trait Lamp { fn dim(&self, level: u8) -> bool; }
        +#[mocky::mocky(strict)] pub trait Lamp { fn dim(&self, level: u8) -> bool; }
        --- a/Cargo.toml
        +++ b/Cargo.toml
        @@ -2,5 +2,4 @@
         name = "shop"
         edition = "2021"
         [dev-dependencies]
        -mockall = "0.13"
        -mockall_double = "0.3"
        +mocky = { git = "file:///mocky" }
        Would migrate shop: 1 mock, 2 files changed
    "#]]
    .assert_eq(&(run.diff() + &run.passed()));
}

#[test]
fn one_file_that_cannot_be_written_stops_them_all() {
    let project = Project::package(LAMP);
    let mut permissions = fs::metadata(project.path("Cargo.toml")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("Cargo.toml"), permissions).unwrap();
    assert!(project.refused(&[]).contains("so nothing was changed: it is read-only"));
}

#[test]
fn wrong_arguments_are_explained() {
    let project = Project::package(LAMP);
    assert!(project.refused(&["-p", "other"]).contains("no package `other`: choose from shop"));
    assert!(project.run(&["--mocky-path", "src"]).failed().contains("src is not the mocky package"));
    assert!(project.run(&["--mocky-git", "host:mocky"]).failed().contains("give `--mocky-git` a URL"));
    assert!(project.refused(&["--manifest-path", "none/Cargo.toml"]).contains("cannot read none/Cargo.toml"));
}
