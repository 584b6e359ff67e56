//! A workspace in a temporary folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;
use walkdir::WalkDir;

pub const PACKAGE: &str = "[package]\nname = \"shop\"\nedition = \"2021\"\n";
pub const MOCKALL: &str = "[dev-dependencies]\nmockall = \"0.13\"\nmockall_double = \"0.3\"\n";
/// A mock on the first line, so that a test's own lines count from 2.
pub const LAMP: &str = "#[mockall::automock] pub trait Lamp { fn dim(&self, level: u8) -> bool; }\n";

pub const CHECKED: [&str; 3] = ["--allow-no-vcs", "--mocky-path", concat!(env!("CARGO_MANIFEST_DIR"), "/../mocky")];

pub struct Project(TempDir);

pub struct Run(Output);

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        // So that no result depends on the version of rustfmt.
        project.write("rustfmt.toml", "disable_all_formatting = true");
        files.iter().for_each(|(path, text)| project.write(path, text));
        project
    }

    pub fn package(library: &str) -> Self {
        Self::new(&[("Cargo.toml", &format!("{PACKAGE}{MOCKALL}")), ("src/lib.rs", library)])
    }

    /// A package that builds. Each needs a name of its own, since they share a target folder.
    pub fn buildable(name: &str, library: &str) -> Self {
        let manifest = PACKAGE.replace("shop", name) + "[workspace]\n[dev-dependencies]\nmockall = \"0.15\"\n";
        Self::new(&[("Cargo.toml", &manifest), ("src/lib.rs", &format!("#![cfg(test)]\n{library}"))])
    }

    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, path: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    pub fn files(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let entries = WalkDir::new(self.0.path()).into_iter().filter_entry(|entry| entry.file_name() != ".git");
        let files = entries.map(Result::unwrap).filter(|entry| entry.file_type().is_file());
        files.map(|file| (file.path().to_owned(), fs::read(file.path()).unwrap())).collect()
    }

    pub fn git(&self, arguments: &[&str]) {
        let identity = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
        let done = Command::new("git").args(identity).args(arguments).current_dir(self.0.path()).output().unwrap();
        assert!(done.status.success(), "{done:?}");
    }

    /// A program that runs in the project. All builds share one folder, and use the crates that built these tests.
    fn program(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command.current_dir(self.0.path()).env("CARGO_NET_OFFLINE", "true").env_remove("RUSTFLAGS");
        command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("migrated"));
        command
    }

    /// The command with only these arguments.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_cargo-mocky"));
        command.args(["mocky", "migrate"]).args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run(self.command(arguments).output().unwrap())
    }

    /// A migration to this repository's mocky, with its builds.
    pub fn migrate_checked(&self, arguments: &[&str]) -> Run {
        self.run(&[&CHECKED, arguments].concat())
    }

    /// A migration that builds nothing.
    pub fn migrate(&self, arguments: &[&str]) -> Run {
        self.run(&[&["--allow-no-vcs", "--no-check", "--mocky-git", "file:///mocky"], arguments].concat())
    }

    /// Gives the messages of a migration that must fail and change nothing.
    #[track_caller]
    pub fn refused(&self, arguments: &[&str]) -> String {
        let before = self.files();
        let messages = self.migrate(arguments).failed();
        assert_eq!(self.files(), before);
        messages
    }
}

impl Run {
    pub fn diff(&self) -> String {
        String::from_utf8_lossy(&self.0.stdout).into_owned()
    }

    #[track_caller]
    pub fn passed(&self) -> String {
        self.messages(0)
    }

    #[track_caller]
    pub fn failed(&self) -> String {
        self.messages(1)
    }

    #[track_caller]
    fn messages(&self, status: i32) -> String {
        let messages = String::from_utf8_lossy(&self.0.stderr).into_owned();
        assert_eq!(self.0.status.code(), Some(status), "{messages}");
        messages
    }
}
