//! `#[automock]` on traits and impls, `mock!`, and `#[concretize]`.

use syn::visit::{self, Visit};
use syn::{Attribute, Generics, Macro};

use super::modules;
use crate::editing::Rewriter;
use crate::report::Counted;
use crate::source::attributes::Applied;
use crate::source::macros::{self, metavariable};
use crate::source::syntax::span;
use crate::source::{Span, may_have_comment};
use crate::survey::mocks::declaration::{Declaration, Header, Options};
use crate::survey::mocks::{Mock, Origin};
use crate::survey::names::Namespace;

pub fn rewrite(rewriter: &mut Rewriter) {
    let file = rewriter.file;
    Concretize(rewriter).visit_file(&file.source.syntax);
    for mock in file.survey.mocks.iter().filter(|mock| mock.place.file == file.id) {
        rewriter.count(Counted::Mock);
        for (parameter, bound) in mock.methods.iter().flat_map(|method| &method.implicitly_static) {
            rewriter.edits.surround(parameter.clone(), "", bound);
        }
        match &mock.origin {
            Origin::Attribute(attribute, options) => automock(rewriter, mock, attribute, options),
            Origin::Macro { call, declaration } => mock_macro(rewriter, call, declaration),
            Origin::Module { attribute, is_replaceable: true, .. } => modules::spy_in_place(rewriter, attribute),
            Origin::Module { attribute, module, .. } => modules::twin_of_module(rewriter, mock, attribute, module),
            Origin::Extern { attribute, block } => modules::twin_of_extern(rewriter, mock, attribute, block),
        }
    }
}

fn automock(rewriter: &mut Rewriter, mock: &Mock, attribute: &Applied, given: &Options) {
    let each = |(name, _, ty): &(Span, _, _)| format!("{} = {}", rewriter.edits.text(name.clone()), rewriter.text(ty));
    let types: Vec<_> = given.types.iter().map(each).collect();
    let mut options = vec!["strict".to_owned()];
    options.extend((!types.is_empty()).then(|| format!("types({})", types.join(", "))));
    options.extend(given.target.as_ref().map(|_| format!("name = {}", mock.name)));
    let name = rewriter.spell(attribute.meta.path(), Namespace::Macro, "mocky");
    rewriter.replace(&attribute.meta, format!("{name}({})", options.join(", ")));
}

fn mock_macro(rewriter: &mut Rewriter, call: &Macro, declaration: &Declaration) {
    let Declaration { name, generics, inherent, blocks, .. } = declaration;
    let spelling = rewriter.spell(&call.path, Namespace::Macro, "mock");
    rewriter.replace(&call.path, spelling);
    if metavariable(&name.to_string()).is_some() {
        let advice = "call `mock!` outside the macro, or give the mock a fixed name";
        return rewriter.problem(
            name,
            "mocky's `mock!` takes the mock's full name, which this macro is not given",
            advice,
        );
    }
    let (parameters, arguments, clause) = generics_text(rewriter, generics);
    let mock = format!("Mock{name}");
    for function in inherent.functions.iter().chain(blocks.iter().flat_map(|block| &block.members.functions)) {
        if let Some(concretize) = rewriter.file.survey.attribute(rewriter.file.id, &function.attributes, "concretize") {
            rewriter.remove_attribute(&concretize);
        }
        // mocky would run a body, where mockall ignores it.
        if let Some(body) = &function.body {
            rewriter.edits.replace(span(&function.signature).end..span(body).end, ";");
        }
    }
    for block in blocks {
        match &block.header {
            Header::Impl { name, has_arguments: true, .. } => rewriter.replace(name, &mock),
            Header::Impl { keyword, has_parameters, name, .. } => {
                rewriter.replace(keyword, format!("impl{}", if *has_parameters { "" } else { &parameters }));
                rewriter.replace(name, format!("{mock}{arguments}"));
            }
            Header::Trait { keyword, name, generics } => {
                let of_trait = generics_text(rewriter, generics).1;
                let end = generics.gt_token.map_or(span(name).end, |end| span(&end).end);
                let header = format!("impl{parameters} {name}{of_trait} for {mock}{arguments}");
                rewriter.edits.replace(span(keyword).start..end, header);
            }
        }
    }

    let start = if let syn::Visibility::Inherited = declaration.visibility {
        span(name)
    } else {
        span(&declaration.visibility)
    }
    .start;
    let source = rewriter.file.source;
    let is_first_on_line = source.text[..start].trim_end_matches([' ', '\t']).ends_with('\n');
    let gap = if is_first_on_line { source.new_line_like(start) } else { " ".to_owned() };
    let visibility = &source.text[start..span(name).start];
    let braces = inherent.braces.span.join().byte_range();
    let mut header = format!("#[mocky(strict)]{gap}{visibility}struct {mock}{parameters}{clause};");
    if !inherent.is_empty || may_have_comment(&source.text[braces.clone()]) {
        header += &format!("{gap}impl{parameters} {mock}{arguments}{clause} {}", rewriter.edits.text(braces.clone()));
    }
    rewriter.edits.replace(start..braces.end, header);
}

/// The parameters with their bounds, their bare names, and the `where` clause.
fn generics_text(rewriter: &Rewriter, generics: &Generics) -> (String, String, String) {
    let clause =
        generics.where_clause.as_ref().map(|clause| format!(" {}", rewriter.text(clause).trim_end_matches(',')));
    if generics.params.is_empty() {
        return (String::new(), String::new(), clause.unwrap_or_default());
    }
    let names = generics.params.iter().map(|parameter| match parameter {
        syn::GenericParam::Lifetime(own) => own.lifetime.to_string(),
        syn::GenericParam::Type(syn::TypeParam { ident, .. })
        | syn::GenericParam::Const(syn::ConstParam { ident, .. }) => ident.to_string(),
    });
    (rewriter.text(generics), format!("<{}>", names.collect::<Vec<_>>().join(", ")), clause.unwrap_or_default())
}

/// Removes `#[concretize]`, since mocky takes such methods as they are.
struct Concretize<'r, 'f>(&'r mut Rewriter<'f>);

impl Visit<'_> for Concretize<'_, '_> {
    fn visit_attribute(&mut self, attribute: &Attribute) {
        let file = self.0.file;
        if let Some(concretize) = file.survey.attribute(file.id, std::slice::from_ref(attribute), "concretize") {
            self.0.remove_attribute(&concretize);
        }
        visit::visit_attribute(self, attribute);
    }

    fn visit_macro(&mut self, mac: &Macro) {
        if !self.0.file.survey.is_mock_macro(self.0.file.id, mac) {
            macros::visit(self, mac);
        }
    }
}
