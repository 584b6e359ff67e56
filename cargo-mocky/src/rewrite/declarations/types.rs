//! `#[automock]` on traits and impls, and `mock!`.

use syn::ext::IdentExt;
use syn::{Generics, Item, Macro, Visibility};

use crate::editing::Rewriter;
use crate::source::Span;
use crate::source::attributes::{Applied, applied};
use crate::source::lexer::has_comment;
use crate::source::macros::metavariable;
use crate::source::syntax::{compact, segments, span};
use crate::survey::mocks::declaration::{Declaration, Header, Options};
use crate::survey::mocks::{Mock, Output, Receiver};
use crate::survey::names::Namespace;

pub fn automock(rewriter: &mut Rewriter, mock: &Mock, attribute: &Applied, given: &Options) {
    let mut options = vec!["strict".to_owned()];
    options.extend(types_option(rewriter, given));
    options.extend(given.target.as_ref().map(|_| format!("name = {}", mock.name)));
    replace_automock(rewriter, attribute, &options);
}

/// Under `trait_variant`, mocky's mock has both traits, which makes a static call ambiguous. A raw name hides that
/// attribute from mocky, so that it mocks the trait as written, as mockall does.
pub fn keep_to_local_variant(rewriter: &mut Rewriter, mock: &Mock, item: &Item) {
    let Item::Trait(local) = item else { return };
    let names_variant = |own: &&syn::Attribute| {
        let tokens = own.meta.require_list().map(|list| compact(&list.tokens).replace("::", ""));
        segments(own.path()) == ["trait_variant", "make"] && tokens.is_ok_and(|tokens| tokens.contains(':'))
    };
    if mock.name == format!("Mock{}", local.ident)
        && mock.methods.iter().any(|method| method.receiver == Receiver::None && method.output != Output::Future)
        && let Some(name) = local.attrs.iter().find(names_variant).and_then(|own| own.path().segments.last())
    {
        rewriter.edits.surround(span(name), "r#", "");
        rewriter.note(name, "wrote this name with `r#`, so that the mock has only the local trait");
    }
}

pub fn replace_automock(rewriter: &mut Rewriter, attribute: &Applied, options: &[String]) {
    let name = rewriter.spell(attribute.meta.path(), Namespace::Macro, "mocky");
    rewriter.replace(&attribute.meta, format!("{name}({})", options.join(", ")));
}

/// `types(Item = u8)` for `type Item = u8;`.
pub fn types_option(rewriter: &Rewriter, given: &Options) -> Option<String> {
    let each = |(name, _, ty): &(Span, _, _)| format!("{} = {}", rewriter.edits.text(name.clone()), rewriter.text(ty));
    let types: Vec<_> = given.types.iter().map(each).collect();
    (!types.is_empty()).then(|| format!("types({})", types.join(", ")))
}

pub fn mock_macro(rewriter: &mut Rewriter, call: &Macro, declaration: &Declaration) {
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
    let mock = format!("Mock{}", name.unraw());
    for function in inherent.functions.iter().chain(blocks.iter().flat_map(|block| &block.members.functions)) {
        // mocky would run a body, where mockall ignores it.
        if let Some(body) = &function.body {
            rewriter.mark_translated(span(body));
            rewriter.edits.replace(span(&function.signature).end..span(body).end, ";");
        }
    }
    for block in blocks {
        // mockall reads this attribute, which is only meant for traits.
        for attribute in
            applied(&block.attributes).iter().filter(|own| segments(own.meta.path()) == ["trait_variant", "make"])
        {
            rewriter.remove_attribute(attribute);
        }
        match &block.header {
            Header::Impl { name, arguments: Some(_), .. } => rewriter.replace(name, &mock),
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
    if !inherent.is_empty || has_comment(&source.text[braces.clone()]) {
        header += &format!("{gap}impl{parameters} {mock}{arguments}{clause} {}", rewriter.edits.text(braces.clone()));
    }
    rewriter.edits.replace(start..braces.end, header);
}

/// The parameters with their bounds, their bare names, and the `where` clause.
pub fn generics_text(rewriter: &Rewriter, generics: &Generics) -> (String, String, String) {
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

/// The type that mockall's mock returns for an `impl Trait`.
pub fn boxed(opaque: &str) -> String {
    format!("Box<dyn{}>", opaque.trim_start_matches("impl"))
}

/// With a space after it, if there is one.
pub fn visibility(rewriter: &Rewriter, visibility: &Visibility) -> String {
    if let Visibility::Inherited = visibility {
        String::new()
    } else {
        format!("{} ", rewriter.file.written(visibility))
    }
}
