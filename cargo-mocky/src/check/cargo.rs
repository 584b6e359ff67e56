//! One run of `cargo check` or `cargo clippy`, and what the compiler said in it.

use std::collections::BTreeSet;
use std::io::{BufReader, Read, Seek};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cargo_metadata::diagnostic::{self, DiagnosticLevel, DiagnosticSpan};
use cargo_metadata::{Message, Target};

use crate::project::transaction::Transaction;
use crate::project::{PackageId, Workspace};
use crate::report::progress;
use crate::source::Span;

/// The flags that choose features, as cargo has them.
#[derive(clap::Args)]
pub struct Features {
    /// Features to build with, separated by spaces or commas
    #[arg(short = 'F', long, value_name = "FEATURES")]
    features: Vec<String>,
    /// Build with all features
    #[arg(long)]
    all_features: bool,
    /// Build without the default features
    #[arg(long)]
    no_default_features: bool,
}

pub struct Cargo<'a> {
    pub workspace: &'a Workspace,
    pub packages: BTreeSet<PackageId>,
    pub features: &'a Features,
}

/// A library, binary, test, example or benchmark of a member, by its root file.
pub type TargetId = (PackageId, PathBuf);

#[derive(Default)]
pub struct Build {
    /// Each target that compiled, with whether it did so as a test.
    pub compiled: BTreeSet<(TargetId, bool)>,
    /// The names of all that compiled, dependencies included.
    pub crates: BTreeSet<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// If it failed, what cargo said of that.
    pub failure: Option<String>,
}

pub struct Diagnostic {
    /// `None` outside the workspace.
    pub target: Option<TargetId>,
    pub is_error: bool,
    /// Such as `E0308` or `unused_mut`.
    pub code: String,
    pub message: String,
    pub rendered: String,
    pub marks: Vec<Mark>,
}

/// Code that a diagnostic points at.
#[derive(Clone)]
pub struct Mark {
    /// Canonical.
    pub path: PathBuf,
    pub span: Span,
    pub line: usize,
    pub text: String,
}

impl Cargo<'_> {
    /// `stage` says in the progress line what the build is for.
    pub fn check(&self, transaction: &Transaction, stage: &str) -> Result<Build> {
        self.run(transaction, &mut self.command("check"), stage)
    }

    /// A build with this one of clippy's lints on, which has no diagnostics if clippy is not installed.
    pub fn clippy(&self, transaction: &Transaction, lint: &str) -> Result<Build> {
        let mut command = self.command("clippy");
        command.args(["--no-deps", "--", "--cap-lints=warn", "--force-warn", lint]);
        self.run(transaction, &mut command, "Looking for needless conversions")
    }

    fn command(&self, subcommand: &str) -> Command {
        let Features { features, all_features, no_default_features } = self.features;
        let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        command.current_dir(&self.workspace.root).arg(subcommand);
        command.args(["--all-targets", "--keep-going", "--quiet", "--color=never", "--message-format=json"]);
        command.args(self.packages.iter().map(|package| format!("--package={}", self.workspace.packages[*package].id)));
        command.args(features.iter().map(|features| format!("--features={features}")));
        command
            .args(all_features.then_some("--all-features"))
            .args(no_default_features.then_some("--no-default-features"));
        command
    }

    fn run(&self, transaction: &Transaction, command: &mut Command, stage: &str) -> Result<Build> {
        progress::show(stage);
        let mut errors = tempfile::tempfile()?;
        let read = |output| {
            let mut build = Build::default();
            for message in Message::parse_stream(BufReader::new(output)).map_while(Result::ok) {
                self.record(&mut build, message);
                progress::show(format_args!("{stage}: {} crates", build.crates.len()));
            }
            build
        };
        let (mut build, status) =
            transaction.run(command.stderr(errors.try_clone()?), read).context("cannot run cargo")?;
        progress::clear();
        ensure!(status.code().is_some(), "the build was interrupted, so nothing was changed");
        if !status.success() {
            let mut bytes = Vec::new();
            errors.rewind()?;
            errors.read_to_end(&mut bytes)?;
            let text = String::from_utf8_lossy(&bytes);
            build.failure = Some(text[text.find("error").unwrap_or(0)..].trim_end().to_owned());
        }
        Ok(build)
    }

    fn record(&self, build: &mut Build, message: Message) {
        let target = |package: &cargo_metadata::PackageId, target: &Target| {
            let member = self.workspace.packages.iter().position(|member| member.id == package.repr)?;
            Some((member, target.src_path.clone().into()))
        };
        match message {
            Message::CompilerArtifact(own) if !own.target.is_custom_build() => {
                build.compiled.extend(target(&own.package_id, &own.target).map(|target| (target, own.profile.test)));
                build.crates.insert(own.target.name);
            }
            Message::CompilerMessage(own) if own.message.level != DiagnosticLevel::FailureNote => {
                let diagnostic::Diagnostic { message, code, level, spans, rendered, .. } = own.message;
                build.diagnostics.push(Diagnostic {
                    target: target(&own.package_id, &own.target),
                    is_error: matches!(level, DiagnosticLevel::Error | DiagnosticLevel::Ice),
                    code: code.map(|code| code.code).unwrap_or_default(),
                    rendered: rendered.unwrap_or_else(|| message.clone()),
                    message,
                    marks: spans.iter().filter(|span| span.is_primary).filter_map(|span| self.mark(span)).collect(),
                });
            }
            _ => {}
        }
    }

    /// For code that another crate's macro wrote, the call of that macro.
    fn mark(&self, span: &DiagnosticSpan) -> Option<Mark> {
        let root = self.workspace.root.canonicalize().ok()?;
        let Some(path) = root.join(&span.file_name).canonicalize().ok().filter(|path| path.starts_with(&root)) else {
            return self.mark(&span.expansion.as_ref()?.span);
        };
        let marked = span.text.iter().flat_map(|line| {
            line.text.chars().take(line.highlight_end.saturating_sub(1)).skip(line.highlight_start.saturating_sub(1))
        });
        let bytes = span.byte_start as usize..span.byte_end as usize;
        Some(Mark { path, span: bytes, line: span.line_start, text: marked.collect() })
    }
}
