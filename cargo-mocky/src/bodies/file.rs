//! A file, with all that is known of it.

use super::{Bodies, walk};
use crate::source::lexer::attributes_length;
use crate::source::syntax::span;
use crate::source::{FileId, Place, Source, Span};
use crate::survey::Survey;

pub struct File<'s> {
    pub survey: &'s Survey<'s>,
    pub id: FileId,
    pub source: &'s Source,
    pub bodies: Bodies,
}

impl<'s> File<'s> {
    pub fn new(survey: &'s Survey<'s>, id: FileId) -> Self {
        let source = &survey.sources[id];
        Self { survey, id, source, bodies: walk::bodies(&source.syntax) }
    }

    pub fn place(&self, offset: usize) -> Place {
        Place { file: self.id, offset }
    }

    /// The attributes that open a statement, with the space after them.
    pub fn attributes(&self, statement: &Span) -> &'s str {
        let text = &self.source.text[statement.clone()];
        &text[..attributes_length(text)]
    }

    /// The original text of a node.
    pub fn written(&self, node: &impl syn::spanned::Spanned) -> &'s str {
        &self.source.text[span(node)]
    }
}
