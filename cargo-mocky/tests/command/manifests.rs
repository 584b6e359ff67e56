//! Dependencies, features and workspaces.

use expect_test::expect;

use crate::project::{LAMP, MOCKALL, PACKAGE, Project};

/// What follows `[package]` after a migration.
fn migrated(manifest: &str, library: &str) -> String {
    let project = Project::new(&[("Cargo.toml", &format!("{PACKAGE}{manifest}")), ("src/lib.rs", library)]);
    project.migrate(&[]).passed();
    project.read("Cargo.toml").replace(PACKAGE, "") + &project.read("src/lib.rs")
}

#[test]
fn a_dependency_keeps_its_place_and_comments() {
    let manifest = r#"
[dev-dependencies]
anyhow = "1"
# For the lamp.
mockall = "0.9" # pinned
zip = "2"

[target.'cfg(unix)'.dev-dependencies.mockall]
version = "0.9" # here too
default-features = false
"#;
    expect![[r#"

        [dev-dependencies]
        anyhow = "1"
        # For the lamp.
        mocky = { git = "file:///mocky" } # pinned
        zip = "2"

        [target.'cfg(unix)'.dev-dependencies.mocky]
        git = "file:///mocky" # here too
    "#]]
    .assert_eq(&migrated(manifest, ""));
}

#[test]
fn a_renamed_dependency() {
    let manifest = "[dev-dependencies]\nfake-it = { package = \"mockall\", version = \"0.13\" }\n";
    expect![[r#"
        [dev-dependencies]
        mocky = { git = "file:///mocky" }
        use mocky::mocky;
        #[mocky(strict)]
        trait Lamp {}
    "#]]
    .assert_eq(&migrated(manifest, "use fake_it::automock as fake;\n#[fake]\ntrait Lamp {}\n"));
}

#[test]
fn features_enable_mocky_instead() {
    let manifest = r#"
[features]
mocks = ["mockall", "mockall_double", "other"]
other = []
unstable = ["mockall?/nightly", "other"]

[dependencies]
mockall = { version = "0.13", optional = true }
mockall_double = { version = "0.3", optional = true }
"#;
    expect![[r#"

        [features]
        mocks = ["dep:mocky", "other"]
        other = []
        unstable = ["other"]

        [dependencies]
        mocky = { git = "file:///mocky", optional = true }
    "#]]
    .assert_eq(&migrated(manifest, ""));
}

#[test]
fn a_feature_that_code_names_stays() {
    let manifest = "[dependencies]\nmockall.version = \"0.13\"\nmockall.optional = true\n";
    expect![[r#"
        [dependencies]
        mocky.git = "file:///mocky"
        mocky.optional = true

        [features]
        mockall = ["dep:mocky"]
        #[cfg_attr(feature = "mockall", mocky::mocky(strict))]
        trait Lamp {}
    "#]]
    .assert_eq(&migrated(manifest, "#[cfg_attr(feature = \"mockall\", mockall::automock)]\ntrait Lamp {}\n"));
}

#[test]
fn a_relative_path_is_written_from_the_manifest() {
    let project = Project::new(&[
        ("clone/mocky/Cargo.toml", "[package]\nname = \"mocky\""),
        ("shop/Cargo.toml", &format!("{PACKAGE}{MOCKALL}")),
        ("shop/src/lib.rs", LAMP),
    ]);
    project
        .run(&["--allow-no-vcs", "--no-check", "--manifest-path", "shop/Cargo.toml", "--mocky-path", "clone"])
        .passed();
    assert!(project.read("shop/Cargo.toml").ends_with("mocky = { path = \"../clone/mocky\" }\n"));
}

/// `app` tests with the mock of `lamps`, and `tool` has its own.
fn workspace() -> Project {
    let package = |name: &str, rest: &str| PACKAGE.replace("shop", name) + rest;
    let inherits = "[dependencies]\nmockall.workspace = true\n";
    Project::new(&[
        (
            "Cargo.toml",
            "[workspace]\nmembers = [\"app\", \"lamps\", \"tool\"]\n[workspace.dependencies]\nmockall = \"0.13\"\n",
        ),
        ("lamps/Cargo.toml", &package("lamps", inherits)),
        ("lamps/src/lib.rs", LAMP),
        ("app/Cargo.toml", &package("app", "[dependencies]\nlamps = { path = \"../lamps\" }\n")),
        ("app/src/lib.rs", "fn test(lamp: &mut lamps::MockLamp) { lamp.expect_dim().never(); lamp.checkpoint(); }\n"),
        ("tool/Cargo.toml", &package("tool", inherits)),
        ("tool/src/lib.rs", LAMP),
    ])
}

#[test]
fn a_workspace_moves_package_by_package() {
    let project = workspace();
    project.migrate(&["-p", "tool"]).passed();
    assert!(project.read("Cargo.toml").ends_with("mockall = \"0.13\"\nmocky = { git = \"file:///mocky\" }\n"));
    assert!(project.read("tool/Cargo.toml").ends_with("[dependencies]\nmocky.workspace = true\n"));
    assert_eq!(project.read("lamps/src/lib.rs"), LAMP);

    project.migrate(&[]).passed();
    assert!(project.read("Cargo.toml").ends_with("[workspace.dependencies]\nmocky = { git = \"file:///mocky\" }\n"));
    assert!(project.read("app/Cargo.toml").ends_with("[dev-dependencies]\nmocky = { git = \"file:///mocky\" }\n"));
    assert!(project.read("app/src/lib.rs").contains("lamp.dim.times(0);"));
}

#[test]
fn packages_that_share_a_mock_move_together() {
    let project = workspace();
    expect![[r#"
        error: app/src/lib.rs:1: `app` uses a mock of `lamps` here, so they must move together
            help: add `-p lamps`
        Left app unchanged: fix the 1 error above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
        error: app/src/lib.rs:1: `app` uses a mock of `lamps` here, so they must move together
            help: add `-p app`
        Left lamps unchanged: fix the 1 error above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]]
    .assert_eq(&(project.refused(&["-p", "app"]) + &project.refused(&["-p", "lamps"])));

    project.write("app/src/main.rs", "fn main(lamp: MockLamp {}");
    expect![[r#"
        error: app/src/main.rs:1: this file does not parse: cannot parse string into token stream
            help: fix its syntax
        Left app unchanged: fix the 1 error above, and run this again
        Left lamps unchanged: it shares mocks with a package that cannot move yet
        Migrated tool: 1 mock, 2 files changed
        Read the diff, then run `cargo test`.
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]]
    .assert_eq(&project.migrate(&[]).failed());
    assert_eq!(project.read("lamps/src/lib.rs"), LAMP);
    assert_ne!(project.read("tool/src/lib.rs"), LAMP);
}

#[test]
fn lazy_static_comes_from_its_own_crate() {
    let library = "use mockall::{lazy_static, Sequence};
lazy_static! { static ref ORDER: Mutex<Sequence> = Mutex::default(); }
mockall::lazy_static! { static ref LOCK: Mutex<()> = Mutex::default(); }
";
    expect![[r#"
        [dev-dependencies]
        mocky = { git = "file:///mocky" }
        lazy_static = "1"
        use mocky::Sequence;
        lazy_static::lazy_static! { static ref ORDER: Mutex<Sequence> = Mutex::default(); }
        lazy_static::lazy_static! { static ref LOCK: Mutex<()> = Mutex::default(); }
    "#]]
    .assert_eq(&migrated("[dev-dependencies]\nmockall = \"0.11\"\n", library));
}

#[test]
fn a_package_that_has_lazy_static_keeps_it_as_it_is() {
    let manifest = "[dependencies]\nlazy_static = \"1.4\"\n[dev-dependencies]\nmockall = \"0.11\"\n";
    let library = "#[macro_use]
extern crate lazy_static;
use mockall::*;
lazy_static! { static ref LOCK: Mutex<()> = Mutex::default(); }
lazy_static::lazy_static! { static ref OTHER: u8 = 1; }
";
    expect![[r#"
        [dependencies]
        lazy_static = "1.4"
        [dev-dependencies]
        mocky = { git = "file:///mocky" }
        #[macro_use]
        extern crate lazy_static;
        lazy_static! { static ref LOCK: Mutex<()> = Mutex::default(); }
        lazy_static::lazy_static! { static ref OTHER: u8 = 1; }
    "#]]
    .assert_eq(&migrated(manifest, library));
}
