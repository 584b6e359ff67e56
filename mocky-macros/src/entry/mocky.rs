//! `#[mocky]`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{Attribute, Item, ItemImpl, ItemMod, ItemTrait, Visibility};

use super::item::{attribute, keyword, with_item};
use crate::emit;
use crate::model::items::hierarchy::mock_name;
use crate::model::items::mock::Mock;
use crate::model::runtime::Runtime;
use crate::parse::impls::{self, Header};
use crate::parse::input::conditions;
use crate::parse::input::errors::Errors;
use crate::parse::input::marks::{self, Strip};
use crate::parse::input::options::{MockOptions, inherit_strict, options};
use crate::parse::input::unfinished;
use crate::parse::members::mock_doc;
use crate::parse::siblings;
use crate::parse::spied::is_foreign;
use crate::parse::supertraits::extends;
use crate::parse::traits;
use crate::parse::variant::{self, Variant};
use crate::syntax::guess;
use crate::syntax::names::unraw;
use crate::syntax::types::path_of;

pub fn expand(arguments: TokenStream, input: TokenStream) -> TokenStream {
    with_item(input, |mut item, input| {
        let mut errors = Errors::default();
        let options: MockOptions = options(arguments.clone(), &mut errors);
        let runtime = Runtime::new(options.root.clone());
        let again = || attribute(&runtime, quote!(mocky), &arguments);
        if let Some(deferred) = after_async_macros(&mut item, again) {
            return deferred;
        }
        let each_outcome = |item: &Item| {
            let again = again();
            quote!(#(#again)* #item)
        };
        if let Some(outcomes) = conditions::split(&mut item, each_outcome) {
            return outcomes;
        }
        if !matches!(item, Item::Mod(_)) {
            reject_siblings(&options, &mut errors);
        }
        let expanded = match item {
            Item::Trait(item) => of_trait(item, input, arguments, &options, &mut errors),
            Item::Impl(item) => of_impl(item, &options, &mut errors),
            Item::Mod(item @ ItemMod { content: Some(_), .. }) => of_module(item, &options, &mut errors),
            other => {
                let instead = match other {
                    Item::Struct(_) | Item::Enum(_) | Item::Union(_) => "put it on the type's `impl` block",
                    Item::Fn(_) | Item::ForeignMod(_) => "to watch or override a function, use `#[mocky::spy]`",
                    Item::Use(_) => "to import a mock under its real name, use `#[mocky::double]`",
                    _ => "remove it here",
                };
                errors.at(
                    keyword(&other),
                    format!("`#[mocky]` goes on a trait, an impl block or an inline module of them: {instead}"),
                );
                input
            }
        };
        quote!(#errors #expanded)
    })
}

/// Moves our attribute behind `async_trait` and its like, so that we see the signatures which the impl must have.
fn after_async_macros(item: &mut Item, again: impl Fn() -> Vec<Attribute>) -> Option<TokenStream> {
    let attributes = match item {
        Item::Trait(item) => &mut item.attrs,
        Item::Impl(item) => &mut item.attrs,
        _ => return None,
    };
    let last = attributes.iter().rposition(guess::rewrites_async)?;
    let note = variant::note(&attributes[last]);
    attributes.splice(last + 1..last + 1, again().into_iter().chain(note));
    Some(item.to_token_stream())
}

fn of_trait(
    mut item: ItemTrait,
    input: TokenStream,
    arguments: TokenStream,
    options: &MockOptions,
    errors: &mut Errors,
) -> TokenStream {
    let variant = variant::take(&mut item);
    let mut stripped = item.clone();
    let mut strip = Strip::default();
    stripped.items.iter_mut().for_each(|member| strip.visit_trait_item_mut(member));
    let original = if strip.found_any || variant.is_some() { stripped.into_token_stream() } else { input };
    unfinished::drop_unfinished(&mut item);
    let mock = match variant {
        Some(Variant::Local(_)) if options.name.is_some() => TokenStream::new(),
        Some(Variant::Local(bounded)) => emit::variant::second_name(&item, &bounded),
        _ => {
            let forwarders = variant.and_then(|_| {
                emit::variant::forwarders(&item, options.name.as_ref(), &Runtime::new(options.root.clone()))
            });
            let mock = next_step(item, (&arguments, options), &[], errors);
            quote!(#mock #forwarders)
        }
    };
    quote!(#original #mock)
}

/// Asks the next supertrait for its description, or with all of them at hand, makes the mock.
pub(super) fn next_step(
    item: ItemTrait,
    (arguments, options): (&TokenStream, &MockOptions),
    descriptions: &[TokenStream],
    errors: &mut Errors,
) -> TokenStream {
    let runtime = Runtime::new(options.root.clone());
    if let Some(path) = extends::next_macro(&options.extends, &item, descriptions.len()) {
        return emit::export::request(&path, arguments, &item, descriptions, &runtime);
    }
    let (inherited, glob_imports) = extends::ancestors(&options.extends, &item, descriptions, &runtime, errors);
    let mut hierarchy = traits::given::hierarchy(item, inherited, options, errors);
    let mock = Mock { glob_imports, is_strict: options.strict, ..traits::mock(&mut hierarchy, &runtime, errors) };
    let export = (options.extendable != Some(false) && !errors.has_fatal())
        .then(|| emit::export::export(&hierarchy, &mock.visibility, &runtime));
    let mock = emitted(&mock, &runtime, errors);
    quote!(#mock #export)
}

pub(super) fn emitted(mock: &Mock, runtime: &Runtime, errors: &mut Errors) -> TokenStream {
    match errors.take_fatal() {
        Some(error) => emit::mock::placeholder(mock, error),
        None => emit::mock::mock(mock, runtime),
    }
}

pub(super) fn reject_siblings(options: &MockOptions, errors: &mut Errors) {
    if let Some(word) = &options.siblings {
        let message = "`siblings` is for a module: put the types' impl blocks in one, under `#[mocky(siblings)]`";
        errors.at(word, message);
    }
}

pub(super) fn reject_trait_options(options: &MockOptions, errors: &mut Errors) {
    if let Some(path) = options.extends.first() {
        errors.at(path, "`extends` is for traits: to join impl blocks, put them in one `#[mocky]` module");
    }
    for name in options.consts.iter().map(|given| &given.name).chain(options.types.iter().map(|given| &given.name)) {
        errors.at(name, "this option is for traits, and an impl has its own value: remove it");
    }
}

fn of_type(real: &Ident, blocks: Vec<ItemImpl>, options: &MockOptions, errors: &mut Errors) -> TokenStream {
    let runtime = Runtime::new(options.root.clone());
    let name = options.name.clone().unwrap_or_else(|| mock_name(real));
    let attributes = vec![mock_doc(&format!("`{}`", unraw(real)))];
    let header = Header { name, visibility: Visibility::Public(Default::default()), attributes, declared: None };
    let mock = Mock { is_strict: options.strict, ..impls::mock(header, blocks, &runtime, errors) };
    emitted(&mock, &runtime, errors)
}

fn strip(block: &mut ItemImpl) {
    block.items.iter_mut().for_each(|member| Strip::default().visit_impl_item_mut(member));
}

fn of_impl(mut item: ItemImpl, options: &MockOptions, errors: &mut Errors) -> TokenStream {
    reject_trait_options(options, errors);
    let real = impls::type_path(&item, errors).and_then(|path| path.segments.last()).map(|last| last.ident.clone());
    let mock = real.map(|real| of_type(&real, vec![item.clone()], options, errors));
    strip(&mut item);
    quote!(#item #mock)
}

/// One mock for each type that has impl blocks in the module.
fn of_module(mut module: ItemMod, options: &MockOptions, errors: &mut Errors) -> TokenStream {
    reject_trait_options(options, errors);
    let Some((_, items)) = &mut module.content else { return module.into_token_stream() };
    let mut types: Vec<(Ident, Vec<ItemImpl>)> = Vec::new();
    for item in items.iter_mut() {
        if let Item::Impl(ItemImpl { attrs, .. })
        | Item::Trait(ItemTrait { attrs, .. })
        | Item::Mod(ItemMod { attrs, .. }) = item
            && options.strict
            && !marks::is_skipped(attrs)
        {
            attrs.iter_mut().filter(|attribute| marks::is_mark(attribute)).for_each(inherit_strict);
        }
        let Item::Impl(block) = item else { continue };
        let is_skipped = marks::is_skipped(&block.attrs);
        if block.attrs.iter().any(marks::is_mark) && !is_skipped {
            continue;
        }
        // Every mock is `Send` and `Sync` already, and none can be `Copy`.
        let is_marker = block.trait_.as_ref().is_some_and(|(path, _)| guess::is_std_marker(path));
        let real = path_of(&block.self_ty)
            .and_then(|path| path.segments.last())
            .filter(|_| !is_skipped && !is_marker && !is_foreign(block));
        if let Some(real) = real.map(|last| last.ident.clone()) {
            let own = block.clone();
            match types.iter_mut().find(|(name, _)| *name == real) {
                Some((_, blocks)) => blocks.push(own),
                None => types.push((real, vec![own])),
            }
        }
        block.attrs.retain(|attribute| !marks::is_mark(attribute));
        strip(block);
    }
    if options.siblings.is_some() {
        siblings::swap(&module.ident, items, &mut types);
    }
    match (&options.name, types.len()) {
        (_, 0) => errors.at(&module.ident, "this module has no impl block to mock: put `#[mocky]` on its traits"),
        (Some(name), 2..) => {
            errors.at(name, "this module has several types, and `name` is for one: remove it, or split the module")
        }
        _ => items
            .extend(types.into_iter().map(|(real, blocks)| Item::Verbatim(of_type(&real, blocks, options, errors)))),
    }
    module.into_token_stream()
}
