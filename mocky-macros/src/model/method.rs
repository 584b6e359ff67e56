//! The one analysis of a signature that traits, impls, spies, `mock!` and `function!` share.

use proc_macro2::Ident;
use quote::quote;
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Attribute, GenericParam, Pat, Signature, Type, Visibility, WherePredicate};

use super::arguments::anonymous::{anonymous_name, name_impl_trait, static_impl_traits};
use super::arguments::param::{Param, ParamAnalysis};
use super::borrows::Borrows;
use super::context::SignatureContext;
use super::receiver::{Receiver, receiver_type};
use super::results::asynchrony::{Asynchrony, awaited};
use super::results::output::{Output, OutputForm, ResultSource, first_inside};
use super::scope::TypeScope;
use crate::syntax::bounds::{is_lifetime, name_of, predicate_mentions, traits};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess;
use crate::syntax::lifetimes::{self};
use crate::syntax::names::{relocated, unraw};
use crate::syntax::search::{any_part, count_uses, has_impl_trait, mentions};
use crate::syntax::signature::typed_inputs;
use crate::syntax::types::{ident_of, is_self, peel, type_arguments};

/// What `#[mocky(..)]` said on a method and its parameters.
#[derive(Default)]
pub struct Marks {
    pub skip: bool,
    pub name: Option<Ident>,
    pub returns: Option<Type>,
    /// The word itself, for an error to point at.
    pub awaited: Option<Ident>,
    pub guard: Option<Ident>,
    pub concrete: bool,
    pub skipped_params: Vec<usize>,
}

/// One mocked or spied function.
pub struct Method {
    /// The recorder's name.
    pub field: Ident,
    /// The name that the user gave to the type of a spy's guard.
    pub guard: Option<Ident>,
    /// The recorder's position in its mock.
    pub index: usize,
    pub visibility: Visibility,
    pub docs: Vec<Attribute>,
    /// As written.
    pub signature: Signature,
    /// The result as written, awaited if it is async.
    pub written_output: Type,
    pub receiver: Receiver,
    pub asynchrony: Option<Asynchrony>,
    pub borrows: Borrows,
    pub obvious: Option<Obvious>,
    /// The method for any type arguments.
    pub view: View,
    /// The method under `of::<..>()`, and the parameters of that.
    pub instantiated: Option<(View, FlatGenerics)>,
    /// The positions of the `impl Trait + 'static` arguments whose types those parameters stand for.
    pub anonymous: Vec<usize>,
    pub is_provided: bool,
    /// It is spied, and cannot call itself for its result, so the spy lets the call go on into the body.
    pub runs_in_place: bool,
    /// It has no recorder, and fails if called.
    pub is_skipped: bool,
    /// Why it cannot be mocked. As its body, this is the one error, and the rest of the mock still compiles.
    pub error: Option<syn::Error>,
}

/// A method's parameters and result in the terms that a test can use.
pub struct View {
    pub scope: TypeScope,
    pub params: Vec<Param>,
    pub output: Output,
}

/// The answer that a method gives with no stub, because its signature allows only one.
#[derive(Clone, Copy, PartialEq)]
pub enum Obvious {
    /// For `fn(&mut self) -> &mut Self`.
    Receiver,
    /// For `fn(self) -> Self`, and for a `self` in a smart pointer.
    OwnedReceiver,
    /// For a constructor: a new mock.
    NewInstance,
    /// For `Clone::clone`.
    Handle,
}

impl Method {
    pub fn new(signature: &Signature, marks: Marks, is_provided: bool, context: &SignatureContext) -> Self {
        let (receiver, receiver_lifetime) = Receiver::of(signature);
        let (written_output, asynchrony) = awaited(signature, marks.awaited.is_some(), context);
        let runs_in_place = context.is_spied
            && (returns_impl_trait(signature) || (context.may_promise_send && signature.asyncness.is_some()));
        let inputs: Vec<_> = typed_inputs(signature).map(|input| context.resolve(&input.ty)).collect();
        let mut generics = FlatGenerics::new(&signature.generics);
        // An alias may wrap its argument, say in a `Result`. So the compiler is asked, unless the spelling is needed.
        let true_output = asynchrony.as_ref().and_then(|asynchrony| asynchrony.true_output.as_ref());
        let true_output = true_output.filter(|_| !needs_spelling(&written_output, &generics, context));
        let output = context.resolve(true_output.unwrap_or(&written_output));
        generics.predicates.iter_mut().for_each(|predicate| context.resolver().visit_where_predicate_mut(predicate));

        let self_borrow = receiver.is_borrowed().then_some(receiver_lifetime);
        let borrows = Borrows::new(self_borrow, &inputs.iter().collect::<Vec<_>>(), &output, &generics.predicates);
        for predicate in &mut generics.predicates {
            lifetimes::rewrite(
                |rewriter| rewriter.visit_where_predicate_mut(predicate),
                |at| at.name.map(|name| borrows.rename(name)),
            );
        }
        let analysis = Analysis {
            names: parameter_names(signature),
            inputs: inputs.iter().map(|input| borrows.input(input)).collect(),
            output: borrows.output(&output),
            chosen: marks.returns.as_ref().map(|chosen| borrows.output(&context.resolve(chosen))),
            generics,
            marks: &marks,
            signature,
            runs_in_place,
            source: match (context.is_spied, is_provided) {
                (true, _) => ResultSource::Spied { is_async: asynchrony.is_some() },
                (false, true) => ResultSource::Provided,
                (false, false) => ResultSource::Stubs,
            },
            context,
        };

        let typed = analysis.typed_parameters();
        let view = analysis.view(&FlatGenerics::default(), &typed.names());
        // `of` mirrors the method's turbofish wherever that has anything in it to tell calls apart.
        let anonymous = if typed.parameters.is_empty() { static_impl_traits(&view.params) } else { Vec::new() };
        let analysis = analysis.with_named(&anonymous);
        let typed = analysis.typed_parameters();
        Self {
            field: marks.name.as_ref().unwrap_or(&signature.ident).clone(),
            guard: marks.guard.clone(),
            index: 0,
            visibility: Visibility::Inherited,
            docs: Vec::new(),
            signature: signature.clone(),
            receiver,
            asynchrony,
            obvious: obvious(signature, &written_output, &analysis.output).filter(|_| !context.is_spied),
            view,
            anonymous,
            instantiated: (!typed.parameters.is_empty()).then(|| (analysis.view(&typed, &[]), typed)),
            borrows,
            written_output,
            is_provided,
            runs_in_place,
            is_skipped: marks.skip,
            error: None,
        }
    }

    /// The view that knows the most, which is the one that calls are recorded in.
    pub fn most_specific(&self) -> &View {
        self.instantiated.as_ref().map_or(&self.view, |(view, _)| view)
    }

    /// The names that `of` gives to the types of the [`anonymous`](Self::anonymous) arguments.
    pub fn anonymous_names(&self) -> Vec<Ident> {
        self.anonymous.iter().copied().map(anonymous_name).collect()
    }

    pub fn refuse(&mut self, error: syn::Error) {
        self.error = Some(error);
        for view in self.instantiated.iter_mut().map(|(view, _)| view).chain([&mut self.view]) {
            view.output.form = OutputForm::Unanswerable;
        }
    }
}

impl View {
    /// The type that stubs give, with every borrow as `'static`.
    pub fn stubbed(&self) -> Type {
        self.scope.to_static(&self.output.form.named(&self.scope))
    }
}

/// Whether a result has a part that the macros must see to handle it: a borrow, `Self`, or a type that has no name.
fn needs_spelling(output: &Type, generics: &FlatGenerics, context: &SignatureContext) -> bool {
    let resolved = context.resolve(output);
    mentions(&resolved, &generics.names())
        || !context.scope.can_name_argument(&resolved)
        || !lifetimes::free(&resolved).is_empty()
        || any_part(output, &|part| is_self(part) || matches!(part, Type::Never(_)))
        || any_part(&resolved, &|part| matches!(part, Type::Reference(_)) || guess::cow_target(part).is_some())
}

fn returns_impl_trait(signature: &Signature) -> bool {
    matches!(&signature.output, syn::ReturnType::Type(_, ty) if has_impl_trait(ty))
}

fn parameter_names(signature: &Signature) -> Vec<Ident> {
    let own_name = |input: &syn::PatType| match &*input.pat {
        Pat::Ident(pattern) if !guess::is_async_trait_parameter(&pattern.ident) => Some(relocated(&pattern.ident)),
        _ => None,
    };
    let own: Vec<_> = typed_inputs(signature).map(own_name).collect();
    let unique = |(position, name): (usize, &Option<Ident>)| match name {
        Some(name) if !own[..position].iter().flatten().any(|earlier| unraw(earlier) == unraw(name)) => name.clone(),
        _ => {
            let mut name = format!("arg{position}");
            while own.iter().flatten().any(|other| *other == name) {
                name.push('_');
            }
            Ident::new(&name, proc_macro2::Span::call_site())
        }
    };
    own.iter().enumerate().map(unique).collect()
}

fn obvious(signature: &Signature, written: &Type, renamed: &Type) -> Option<Obvious> {
    let (receiver, _) = Receiver::of(signature);
    match (receiver, peel(written), peel(renamed)) {
        (Receiver::None, ..) => first_inside(written).any(is_self).then_some(Obvious::NewInstance),
        (Receiver::Ref | Receiver::Mut, Type::Reference(written), Type::Reference(renamed)) => {
            let can_lend = receiver == Receiver::Mut || written.mutability.is_none();
            (is_self(&written.elem) && can_lend && renamed.lifetime == Some(Borrows::this()))
                .then_some(Obvious::Receiver)
        }
        (_, written, _) if !receiver.is_borrowed() && receiver_type(signature).as_ref() == Some(written) => {
            Some(Obvious::OwnedReceiver)
        }
        _ => None,
    }
}

/// A signature with `Self` resolved and lifetimes renamed, from which either view is made.
struct Analysis<'a> {
    names: Vec<Ident>,
    inputs: Vec<Type>,
    output: Type,
    chosen: Option<Type>,
    generics: FlatGenerics,
    marks: &'a Marks,
    signature: &'a Signature,
    source: ResultSource,
    runs_in_place: bool,
    context: &'a SignatureContext,
}

impl Analysis<'_> {
    /// The same signature, with a type parameter for the `impl Trait` at each of these positions.
    fn with_named(mut self, positions: &[usize]) -> Self {
        for &position in positions {
            name_impl_trait(&mut self.inputs[position], &anonymous_name(position), &mut self.generics);
        }
        self
    }

    /// The parameters of `of`: consts, and `'static` types that are not better held through a bound.
    fn typed_parameters(&self) -> FlatGenerics {
        let is_typed = |parameter: &GenericParam| {
            let bounds = self.generics.bounds_on(name_of(parameter));
            let is_in_result = mentions(&self.output, std::slice::from_ref(name_of(parameter)));
            match parameter {
                GenericParam::Type(_) => {
                    guess::is_static(&bounds) && (is_in_result || !guess::is_usable_through_bound(&bounds))
                }
                other => !is_lifetime(other),
            }
        };
        let mut typed = self.generics.restricted(is_typed);
        let names = typed.names();
        let erased = &self.context.scope.erased;
        typed.retain(|predicate| {
            predicate_mentions(predicate, &names)
                && !predicate_mentions(predicate, erased)
                && lifetimes::in_predicate(predicate).is_empty()
        });
        typed
    }

    fn view(&self, typed: &FlatGenerics, untouched: &[Ident]) -> View {
        let mut scope = self.context.scope.clone();
        let all = self.generics.names();
        let typed_names = typed.names();
        scope.nameable = scope.nameable.joined(typed);
        scope.per_call = all.iter().filter(|name| !typed_names.contains(name)).cloned().collect();
        scope.erased.extend(scope.per_call.clone());
        scope.explicit.extend(typed_names);
        let is_local = |predicate: &&WherePredicate| !typed.predicates.contains(predicate);
        scope.local_predicates.extend(self.generics.predicates.iter().filter(is_local).cloned());
        scope.result_predicates = scope.predicates_for_result(&self.output);

        let single_use: Vec<_> = all.into_iter().filter(|name| self.uses_of(name) == 1).collect();
        let concrete = self.marks.concrete.then(|| {
            let owner = &self.context.self_type;
            let signature = self.signature;
            let typed = typed.arguments();
            quote!(#owner #signature #typed).to_string()
        });
        let analysis = ParamAnalysis {
            scope: &scope,
            generics: &self.generics,
            output: &self.output,
            untouched,
            single_use: &single_use,
            can_replace: !self.runs_in_place,
            concrete: concrete.as_deref(),
        };
        let param = |(position, (name, ty)): (usize, (&Ident, &Type))| {
            analysis.param(name.clone(), ty.clone(), self.marks.skipped_params.contains(&position))
        };
        let params = self.names.iter().zip(&self.inputs).enumerate().map(param).collect();

        let mut output = Output::new(self.output.clone(), &scope, self.chosen.as_ref(), self.source);
        for name in &scope.erased {
            let bounds = self.generics.bounds_on(name);
            let sources = traits(&bounds)
                .filter(|bound| guess::is_trait(bound, "From"))
                .flat_map(|bound| type_arguments(&bound.path));
            let usable = sources.filter(|source| scope.can_name(source) && lifetimes::free(source).is_empty());
            output.conversions.extend(usable.map(|source| (name.clone(), source.clone())));
        }
        View { scope, params, output }
    }

    /// How often a generic parameter appears, other than as the subject of its own bounds.
    fn uses_of(&self, name: &Ident) -> usize {
        count_uses(std::slice::from_ref(name), |uses| {
            self.inputs.iter().chain([&self.output]).for_each(|ty| uses.visit_type(ty));
            for predicate in &self.generics.predicates {
                match predicate {
                    WherePredicate::Type(own) if ident_of(&own.bounded_ty) == Some(name) => {
                        own.bounds.iter().for_each(|bound| uses.visit_type_param_bound(bound));
                    }
                    other => uses.visit_where_predicate(other),
                }
            }
        })
    }
}
