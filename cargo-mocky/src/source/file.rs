//! A parsed file.

use std::collections::HashSet;
use std::path::PathBuf;

use proc_macro2::TokenStream;

use super::examples::Example;
use super::outline::{self, Kind};
use super::position::{BYTE_ORDER_MARK, FileId, line_start};
use crate::project::PackageId;

pub struct Source {
    pub path: PathBuf,
    pub package: PackageId,
    pub text: String,
    pub tokens: TokenStream,
    pub syntax: syn::File,
    /// Whether `text` is only some of the items of a file that has nothing to migrate.
    pub is_excerpt: bool,
    /// For an example in a doc comment, the file that it is in.
    pub host: Option<(FileId, Example)>,
}

/// Parses a file so that each token's span is its true place in `text`.
pub fn parse(text: &str) -> syn::Result<(TokenStream, syn::File)> {
    let mut code = text.trim_start_matches(BYTE_ORDER_MARK);
    if code.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('[')) {
        code = &code[code.find('\n').unwrap_or(code.len())..];
    }
    let tokens: TokenStream = (" ".repeat(text.len() - code.len()) + code).parse()?;
    Ok((tokens.clone(), syn::parse2(tokens)?))
}

/// Whether an edited text still parses. It looks at the items that changed, since the rest may be large.
pub fn check_edited(before: &str, after: &str) -> syn::Result<()> {
    fn items(text: &str) -> impl Iterator<Item = &str> {
        let all = outline::items(text, |_| false).into_iter();
        all.filter(|item| item.kind != Kind::Frame).map(|item| &text[item.span])
    }
    let known: HashSet<_> = items(before).collect();
    if items(after).filter(|item| !known.contains(item)).all(|item| syn::parse_file(item).is_ok()) {
        return Ok(());
    }
    // An outline can misjudge where an item ends.
    parse(after).map(drop)
}

impl Source {
    pub fn line_of(&self, offset: usize) -> usize {
        self.text[..offset].matches('\n').count() + 1
    }

    pub fn line_ending(&self) -> &'static str {
        if self.text.contains("\r\n") { "\r\n" } else { "\n" }
    }

    /// A line break, and the indentation of the line that holds `offset`.
    pub fn new_line_like(&self, offset: usize) -> String {
        let line = &self.text[line_start(&self.text, offset)..];
        let indentation = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        format!("{}{indentation}", self.line_ending())
    }

    /// One level of indentation, as this file writes it.
    pub fn indentation_step(&self) -> &str {
        let indented = self.text.lines().map(|line| &line[..line.len() - line.trim_start().len()]);
        indented.into_iter().find(|indentation| !matches!(*indentation, "" | " ")).unwrap_or("    ")
    }
}
