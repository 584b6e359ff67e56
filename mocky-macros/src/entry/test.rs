//! `#[mocky::checked]` and `#[mocky::isolated]`.
//!
//! Attributes expand from the top. One that is still below ours is let go first if it makes the tests, and one that
//! was above has left its calls in the body.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Expr, ExprCall, Item, ItemFn, Path, Signature, parse_quote};

use super::item::{attribute, keyword, with_item};
use crate::model::runtime::Runtime;
use crate::parse::input::errors::Errors;
use crate::parse::input::options::{TestOptions, options};
use crate::syntax::bounds::is_lifetime;
use crate::syntax::guess;
use crate::syntax::names::local;

#[derive(Clone, Copy)]
pub enum Kind {
    Checked,
    Isolated,
}

pub fn expand(kind: Kind, arguments: TokenStream, input: TokenStream) -> TokenStream {
    with_item(input, |item, input| {
        let mut errors = Errors::default();
        let runtime = Runtime::new(options::<TestOptions>(arguments.clone(), &mut errors).root);
        let name = match kind {
            Kind::Checked => quote!(checked),
            Kind::Isolated => quote!(isolated),
        };
        match item {
            Item::Fn(test) if is_plain(&test.sig) => {
                let test = match kind {
                    Kind::Checked => checked(test, &runtime),
                    Kind::Isolated => isolated(test, &runtime),
                };
                return quote!(#errors #test);
            }
            Item::Fn(mut test) => match position_on_every_test(&test.attrs) {
                Some(position) => {
                    test.attrs.splice(position..position, attribute(&runtime, name, &arguments));
                    return quote!(#test);
                }
                None => errors.at(&test.sig, format!("`#[mocky::{name}]` needs a test with no parameters; for an async one, add your runtime's attribute, such as `#[tokio::test]`")),
            },
            other => errors.at(keyword(&other), format!("`#[mocky::{name}]` goes on a test function: move it to each test")),
        }
        quote!(#errors #input)
    })
}

/// Whether the function can be called with nothing. rstest leaves a function's lifetimes on the tests that it makes.
fn is_plain(signature: &Signature) -> bool {
    signature.asyncness.is_none() && signature.inputs.is_empty() && signature.generics.params.iter().all(is_lifetime)
}

/// Where an attribute must stand for the others to copy it to each plain test that they make, if they make any.
fn position_on_every_test(attributes: &[Attribute]) -> Option<usize> {
    let last = attributes.iter().rposition(guess::makes_tests)?;
    Some(attributes.iter().rposition(guess::is_rstest_case).map_or(last, |case| case.max(last)) + 1)
}

fn checked(mut test: ItemFn, runtime: &Runtime) -> TokenStream {
    for_each_call(&mut test.block, &mut |call| share_scope(call, runtime));
    let name = &test.sig.ident;
    let output = &test.sig.output;
    let error_of = error_of(runtime);
    wrapped(&test, &[], quote!(#output), quote!(#runtime::checked(#name, #error_of)))
}

/// A lock in memory keeps tests apart only if the parent holds it, and one on a file can be held by only one of the
/// two processes, so that goes to the child.
fn isolated(mut test: ItemFn, runtime: &Runtime) -> TokenStream {
    let file_locks: Vec<_> = test.attrs.extract_if(.., |attribute| guess::is_file_lock(attribute)).collect();
    let name = &test.sig.ident;
    let path = format!("::{name}");
    let should_panic = test.attrs.iter().any(|attribute| guess::is_attribute(attribute, "should_panic"));
    let parent = serial_locks(&mut test.block).iter().fold(
        quote!(#runtime::run_in_child(::core::concat!(::core::module_path!(), #path), #should_panic)),
        |inner, (lock, keys)| quote!(#lock(#keys, #runtime::None, || #inner)),
    );
    let error_of = error_of(runtime);
    let run = quote!(if #runtime::is_isolated() { #runtime::run_isolated(#name, #error_of) } else { #parent });
    wrapped(&test, &file_locks, TokenStream::new(), run)
}

/// A closure that gives the text of a test's `Err`. The compiler finds out whether the test returns a `Result`.
fn error_of(runtime: &Runtime) -> TokenStream {
    let result = local("__result");
    quote!(|#result| #runtime::test_result(#result).error(#result))
}

/// A test that declares the user's function inside it, with `own` attributes, and ends with `run`.
fn wrapped(test: &ItemFn, own: &[Attribute], output: TokenStream, run: TokenStream) -> TokenStream {
    let ItemFn { attrs, vis, sig, block, .. } = test;
    let (inner, outer): (Vec<_>, Vec<_>) =
        attrs.iter().partition(|attribute| matches!(attribute.style, syn::AttrStyle::Inner(_)));
    let name = &sig.ident;
    quote!(#(#outer)* #vis fn #name() #output { #(#inner)* #(#own)* #sig #block #run })
}

fn callee(call: &ExprCall) -> Option<&Path> {
    if let Expr::Path(function) = &*call.func { Some(&function.path) } else { None }
}

/// Puts the thread on which rstest's `#[timeout]` runs the body in the test's scope.
fn share_scope(call: &mut ExprCall, runtime: &Runtime) {
    if callee(call).is_some_and(guess::is_rstest_timeout)
        && let Some(argument) = call.args.first_mut()
        && let Expr::Closure(closure @ syn::ExprClosure { capture: Some(_), .. }) = argument
    {
        let scope = local("__scope");
        let entered = local("_entered");
        let body = &closure.body;
        closure.body = parse_quote!({ let #entered = #scope.enter(); #body });
        *argument = parse_quote!({ let #scope = #runtime::Scope::current(); #closure });
    }
}

/// The locks that serial_test takes in a body, innermost first: the function and the keys of each.
fn serial_locks(body: &mut Block) -> Vec<(Path, Expr)> {
    let mut locks = Vec::new();
    for_each_call(body, &mut |call| {
        locks.extend(callee(call).and_then(guess::serial_lock).zip(call.args.first().cloned()));
    });
    locks
}

/// Visits each call in a body, after those in its arguments.
fn for_each_call(body: &mut Block, visit: &mut dyn FnMut(&mut ExprCall)) {
    struct Calls<'v>(&'v mut dyn FnMut(&mut ExprCall));

    impl VisitMut for Calls<'_> {
        fn visit_expr_call_mut(&mut self, call: &mut ExprCall) {
            visit_mut::visit_expr_call_mut(self, call);
            self.0(call);
        }
    }

    Calls(visit).visit_block_mut(body);
}
