//! `#[mockall_double::double]`.

use syn::visit::Visit;
use syn::{ItemType, ItemUse, Macro, Type};

use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::report::Counted;
use crate::source::attributes::Applied;
use crate::source::syntax::{segments, span};
use crate::source::uses::{Leaf, leaves};
use crate::source::{Span, macros};
use crate::survey::names::{MockId, mock_name};

pub fn rewrite(rewriter: &mut Rewriter) {
    let file = rewriter.file;
    Doubles(rewriter).visit_file(&file.source.syntax);
}

struct Doubles<'r, 'f>(&'r mut Rewriter<'f>);

/// What a doubled import must give under test.
#[derive(PartialEq)]
enum Swap {
    /// A type's mock, which `#[mocky::double]` imports.
    Type,
    /// The module itself, which now has spies.
    Nothing,
    /// The module of spies beside the real one.
    Twin,
}

impl Doubles<'_, '_> {
    /// The mock that a doubled path gives under test.
    fn mock(&self, offset: usize, path: &[String]) -> Option<MockId> {
        let (last, prefix) = path.split_last()?;
        self.0.file.survey.mock_named(self.0.file.place(offset), &[prefix, &[mock_name(last)]].concat())
    }

    fn swap(&self, leaf: &Leaf) -> Swap {
        let mock = self.mock(leaf.span.start, &leaf.path).map(|mock| &self.0.file.survey.mocks[mock]);
        match leaf.path.last() {
            Some(last) if last.starts_with(char::is_uppercase) => Swap::Type,
            _ if mock.is_some_and(|mock| mock.replaced_module().is_some()) => Swap::Nothing,
            _ => Swap::Twin,
        }
    }

    /// When the mock is used. mockall_double only acts under test, and mocky is no dependency of other builds.
    fn condition(&self, attribute: &Applied) -> String {
        match attribute.condition.as_ref().map(|condition| self.0.file.written(condition)) {
            None | Some("test") => "test".to_owned(),
            Some(other) => format!("all(test, {other})"),
        }
    }

    /// Writes an item twice, once with each of the `swaps` made.
    fn write_both(&mut self, attribute: &Applied, item: Span, swaps: Vec<(Span, String)>) {
        let condition = self.condition(attribute);
        let source = self.0.file.source;
        let new_line = source.new_line_like(item.start);
        let start = attribute.attribute.end;
        let before = self.0.edits.text(item.start..attribute.attribute.start);
        let real = self.0.edits.text(start..item.end);
        swaps.into_iter().for_each(|(span, text)| self.0.edits.replace(span, text));
        let mock = self.0.edits.text(start..item.end);
        let both = format!("{before}#[cfg(not({condition}))]{real}{new_line}{before}#[cfg({condition})]{mock}");
        self.0.edits.replace(item, both);
    }

    /// The `#[double]` on an item that names `paths`, if it moves.
    fn attribute(
        &mut self,
        attributes: &[syn::Attribute],
        paths: impl IntoIterator<Item = Vec<String>>,
    ) -> Option<Applied> {
        let attribute = self.0.file.survey.attribute(self.0.file.id, attributes, "double")?;
        let mocks = paths.into_iter().filter_map(|path| self.mock(attribute.attribute.start, &path));
        let parts: Vec<_> = mocks.map(Part::Mock).collect();
        if !self.0.claim(attribute.attribute.clone(), parts) {
            return None;
        }
        self.0.count(Counted::Double);
        self.0.mark_translated(attribute.attribute.clone());
        Some(attribute).filter(|attribute| attribute.is_alone)
    }
}

impl Visit<'_> for Doubles<'_, '_> {
    fn visit_item_use(&mut self, item: &ItemUse) {
        let paths = leaves(&item.tree).into_iter().map(|leaf| leaf.path);
        let Some(attribute) = self.attribute(&item.attrs, paths) else { return };
        let leaves: Vec<_> = leaves(&item.tree).into_iter().map(|leaf| (self.swap(&leaf), leaf)).collect();
        if leaves.iter().any(|(swap, _)| *swap == Swap::Twin) {
            let swaps = leaves.into_iter().filter(|(swap, _)| *swap != Swap::Nothing).filter_map(|(_, leaf)| {
                Some((leaf.span, format!("{} as {}", mock_name(leaf.path.last()?), leaf.name?)))
            });
            self.write_both(&attribute, span(item), swaps.collect());
        } else if leaves.iter().any(|(swap, _)| *swap == Swap::Type) {
            let new = format!("#[cfg_attr({}, mocky::double)]", self.condition(&attribute));
            self.0.edits.replace(attribute.attribute, new);
        } else {
            self.0.remove_attribute(&attribute);
        }
    }

    fn visit_item_type(&mut self, item: &ItemType) {
        if let Type::Path(named) = &*item.ty
            && let Some(attribute) = self.attribute(&item.attrs, [segments(&named.path)])
            && let Some(last) = named.path.segments.last()
        {
            self.write_both(&attribute, span(item), vec![(span(&last.ident), mock_name(&last.ident.to_string()))]);
        }
    }

    fn visit_macro(&mut self, mac: &Macro) {
        macros::visit(self, mac);
    }
}
