//! The one analysis of a signature that traits, impls, spies, `mock!` and `function!` share.

use proc_macro2::Ident;
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Attribute, FnArg, GenericParam, Pat, Signature, Type, Visibility, WherePredicate};

use super::borrows::Borrows;
use super::holding::{Holder, Param, is_held_through};
use super::output::{Output, Shape, Source, first_inside};
use super::receiver::Receiver;
use super::timing::{Asynchrony, awaited};
use super::vocabulary::Vocabulary;
use crate::syntax::bounds::{Flat, is_lifetime, is_static, name_of, predicate_mentions, traits};
use crate::syntax::lifetimes;
use crate::syntax::names::{plain, relocated, written};
use crate::syntax::search::{count_uses, has_impl_trait, mentions};
use crate::syntax::substitute::{Associated, Outside};
use crate::syntax::types::{ident_of, is_self, last_name, peel, type_arguments};

/// What a signature is read against.
pub struct Surroundings {
    pub vocabulary: Vocabulary,
    pub self_type: Option<Type>,
    pub associated: Vec<Associated>,
    pub in_trait: bool,
    pub is_spied: bool,
    /// In a spied impl of a trait that may promise `Send` futures. To prove that of a future which holds its own
    /// type, the compiler would go round in a circle.
    pub may_promise_send: bool,
}

/// What `#[mocky(..)]` said on a method and its parameters.
#[derive(Default)]
pub struct Marks {
    pub skip: bool,
    pub name: Option<Ident>,
    pub returns: Option<Type>,
    pub skipped_params: Vec<usize>,
}

pub struct Method {
    /// The recorder's name.
    pub field: Ident,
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
    pub instantiated: Option<(View, Flat)>,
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
    pub vocabulary: Vocabulary,
    pub params: Vec<Param>,
    pub output: Output,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Obvious {
    Receiver,
    NewInstance,
    /// For `Clone::clone`.
    Handle,
}

impl Method {
    pub fn new(signature: &Signature, marks: Marks, is_provided: bool, surroundings: &Surroundings) -> Self {
        let (receiver, receiver_lifetime) = Receiver::of(signature);
        let (written_output, asynchrony) = awaited(signature, surroundings);
        let runs_in_place = surroundings.is_spied
            && (returns_impl_trait(signature) || (surroundings.may_promise_send && signature.asyncness.is_some()));
        let inputs: Vec<_> = typed_inputs(signature).map(|input| surroundings.resolve(&input.ty)).collect();
        let output = surroundings.resolve(&written_output);
        let mut generics = Flat::new(&signature.generics);
        generics
            .predicates
            .iter_mut()
            .for_each(|predicate| surroundings.outside().visit_where_predicate_mut(predicate));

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
            chosen: marks.returns.as_ref().map(|chosen| borrows.output(&surroundings.resolve(chosen))),
            generics,
            marks: &marks,
            runs_in_place,
            source: match (surroundings.is_spied, is_provided) {
                (true, _) => Source::Spied { is_async: asynchrony.is_some() },
                (false, true) => Source::Provided,
                (false, false) => Source::Stubs,
            },
            surroundings,
        };

        let typed = analysis.typed_parameters();
        Self {
            field: relocated(marks.name.as_ref().unwrap_or(&signature.ident)),
            index: 0,
            visibility: Visibility::Inherited,
            docs: Vec::new(),
            signature: signature.clone(),
            receiver,
            asynchrony,
            obvious: obvious(receiver, &written_output, &analysis.output).filter(|_| !surroundings.is_spied),
            view: analysis.view(&Flat::default(), &typed.names()),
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
    pub fn fullest(&self) -> &View {
        self.instantiated.as_ref().map_or(&self.view, |(view, _)| view)
    }

    pub fn refuse(&mut self, error: syn::Error) {
        self.error = Some(error);
        for view in self.instantiated.iter_mut().map(|(view, _)| view).chain([&mut self.view]) {
            view.output.shape = Shape::Unanswerable;
        }
    }

    /// This method's entry in the runtime's `Info`.
    pub fn description(&self, is_static: bool) -> String {
        let names: Vec<_> = self.view.params.iter().map(|param| plain(&param.name)).collect();
        format!(
            "{}{}({}) -> {}",
            if is_static { "::" } else { "" },
            self.field,
            names.join(", "),
            written(&self.written_output)
        )
    }
}

impl View {
    /// The type that stubs give, with every borrow as `'static`.
    pub fn stubbed(&self) -> Type {
        self.vocabulary.forever(&self.output.shape.named(&self.vocabulary))
    }
}

impl Surroundings {
    fn outside(&self) -> Outside<'_> {
        Outside { self_type: self.self_type.as_ref(), associated: &self.associated }
    }

    pub fn resolve(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        self.outside().visit_type_mut(&mut ty);
        ty
    }
}

fn returns_impl_trait(signature: &Signature) -> bool {
    matches!(&signature.output, syn::ReturnType::Type(_, ty) if has_impl_trait(ty))
}

pub fn typed_inputs(signature: &Signature) -> impl Iterator<Item = &syn::PatType> {
    signature.inputs.iter().filter_map(|input| if let FnArg::Typed(typed) = input { Some(typed) } else { None })
}

fn parameter_names(signature: &Signature) -> Vec<Ident> {
    let own_name = |input: &syn::PatType| match &*input.pat {
        // `async_trait` gives such names to patterns.
        Pat::Ident(pattern) if !pattern.ident.to_string().starts_with("__arg") => Some(relocated(&pattern.ident)),
        _ => None,
    };
    let own: Vec<_> = typed_inputs(signature).map(own_name).collect();
    let unique = |(position, name): (usize, &Option<Ident>)| match name {
        Some(name) if !own[..position].iter().flatten().any(|earlier| plain(earlier) == plain(name)) => name.clone(),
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

fn obvious(receiver: Receiver, written: &Type, renamed: &Type) -> Option<Obvious> {
    match (receiver, peel(written), peel(renamed)) {
        (Receiver::None, ..) => first_inside(written).any(is_self).then_some(Obvious::NewInstance),
        (Receiver::Ref | Receiver::Mut, Type::Reference(written), Type::Reference(renamed)) => {
            let can_lend = receiver == Receiver::Mut || written.mutability.is_none();
            (is_self(&written.elem) && can_lend && renamed.lifetime == Some(Borrows::this()))
                .then_some(Obvious::Receiver)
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
    generics: Flat,
    marks: &'a Marks,
    source: Source,
    runs_in_place: bool,
    surroundings: &'a Surroundings,
}

impl Analysis<'_> {
    /// The parameters of `of`: consts, and `'static` types that are not better held through a bound.
    fn typed_parameters(&self) -> Flat {
        let is_typed = |parameter: &GenericParam| {
            let bounds = self.generics.bounds_on(name_of(parameter));
            let is_in_result = mentions(&self.output, std::slice::from_ref(name_of(parameter)));
            match parameter {
                GenericParam::Type(_) => is_static(&bounds) && (is_in_result || !is_held_through(&bounds)),
                other => !is_lifetime(other),
            }
        };
        let mut typed = self.generics.restricted(is_typed);
        let (names, erased) = (typed.names(), &self.surroundings.vocabulary.erased);
        typed.retain(|predicate| {
            predicate_mentions(predicate, &names)
                && !predicate_mentions(predicate, erased)
                && lifetimes::in_predicate(predicate).is_empty()
        });
        typed
    }

    fn view(&self, typed: &Flat, untouched: &[Ident]) -> View {
        let mut vocabulary = self.surroundings.vocabulary.clone();
        let (all, typed_names) = (self.generics.names(), typed.names());
        vocabulary.nameable = vocabulary.nameable.joined(typed);
        vocabulary.per_call = all.iter().filter(|name| !typed_names.contains(name)).cloned().collect();
        vocabulary.erased.extend(vocabulary.per_call.clone());
        vocabulary.explicit.extend(typed_names);
        let is_local = |predicate: &&WherePredicate| !typed.predicates.contains(predicate);
        vocabulary.local_predicates.extend(self.generics.predicates.iter().filter(is_local).cloned());

        let single_use: Vec<_> = all.into_iter().filter(|name| self.uses_of(name) == 1).collect();
        let holder = Holder {
            vocabulary: &vocabulary,
            generics: &self.generics,
            untouched,
            single_use: &single_use,
            can_replace: !self.runs_in_place,
        };
        let param = |(position, (name, ty)): (usize, (&Ident, &Type))| {
            holder.param(name.clone(), ty.clone(), self.marks.skipped_params.contains(&position))
        };
        let params = self.names.iter().zip(&self.inputs).enumerate().map(param).collect();

        let mut output = Output::new(self.output.clone(), &vocabulary, self.chosen.as_ref(), self.source);
        for name in &vocabulary.erased {
            let bounds = self.generics.bounds_on(name);
            let sources = traits(&bounds)
                .filter(|bound| last_name(&bound.path) == "From")
                .flat_map(|bound| type_arguments(&bound.path));
            let usable = sources.filter(|source| vocabulary.can_name(source) && lifetimes::free(source).is_empty());
            output.conversions.extend(usable.map(|source| (name.clone(), source.clone())));
        }
        View { vocabulary, params, output }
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
