//! How each parameter is shown to matchers and handed to answers.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{PathArguments, ReturnType, TraitBound, Type, TypeParamBound};

use super::async_callback::{AsyncCallback, CallbackAnalysis};
use super::concrete::{Object, list_items};
use super::generic_input::GenericInput;
use crate::model::results::output::OutputForm;
use crate::model::scope::TypeScope;
use crate::syntax::bounds::{is_maybe_sized, traits};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess::{self, ArgumentTrait, Calls, CommonTrait};
use crate::syntax::lifetimes;
use crate::syntax::search::any_part;
use crate::syntax::types::{binding, ident_of, parsed, peel, type_arguments};

/// One parameter. Its types have their lifetimes renamed by [`Borrows`](crate::model::borrows::Borrows).
#[derive(Clone)]
pub struct Param {
    pub name: Ident,
    /// As declared, with `Self` resolved.
    pub ty: Type,
    /// What an answer is given.
    pub answer_ty: Type,
    pub form: ArgumentForm,
    pub is_skipped: bool,
    /// Whether the runtime records it from `answer_ty` alone.
    pub is_built_in: bool,
    /// Whether it is an `Opaque` with a bound that is named `Serialize`.
    pub is_serialize: bool,
    /// The generic parameter that is this one's whole type.
    pub generic: Option<Ident>,
    /// What a generic value is declared to outlive.
    pub outlives: Vec<syn::Lifetime>,
    /// Whether the original accepts an `answer_ty` in place of the real argument.
    pub fits_original: bool,
}

/// The form in which matchers and answers get an argument. A generic one is used through one of its bounds:
///
/// ```text
/// key: &str                 Direct   &str
/// path: impl AsRef<Path>    AsRef    PathBuf
/// name: impl Into<String>   Into     String
/// label: impl Display       Text     String
/// visit: impl FnMut(u8)     Boxed    Box<dyn FnMut(u8)>
/// value: T                  Opaque   Opaque
/// ```
#[derive(Clone)]
pub enum ArgumentForm {
    Direct,
    /// `AsRef<X>`, as an owned `X` where that surely exists, or else as `&X`.
    AsRef {
        target: Type,
        is_owned: bool,
    },
    /// `Into<X>`. Unless it is also `Clone`, it is converted for good as the call begins.
    Into {
        is_cloned: bool,
    },
    /// `Display` or `ToString`.
    Text,
    /// As a trait object. Making one consumes the argument, so only the answer gets it.
    Boxed(Boxing),
    /// Under `concrete`, as a trait object that predicates get too.
    Object(Box<Object>),
    /// Under `concrete`, a list whose items are each converted as this parameter is.
    Items(Box<Param>),
    Opaque,
}

/// How the trait object is made: by `Box::new`, by `Box::pin`, by boxing `into_iter()`, or around a callback.
#[derive(Clone)]
pub enum Boxing {
    New,
    Pinned,
    Iterated,
    /// A callback whose result the answer sees as a stand-in.
    Intercepted {
        arity: usize,
        result: OutputForm,
    },
    /// A callback whose result the answer can await.
    Async(AsyncCallback),
}

impl ArgumentForm {
    /// Whether the log and matchers see only a stand-in. So do predicates, unless it is an [`Object`].
    pub fn is_opaque(&self) -> bool {
        matches!(self, Self::Boxed(_) | Self::Object(_) | Self::Opaque)
    }

    /// Whether an answer gets trait objects that the generated code makes.
    pub fn makes_objects(&self) -> bool {
        matches!(self, Self::Boxed(_) | Self::Object(_))
    }

    /// The form of the argument itself, or of each of its [`Items`](Self::Items).
    pub fn of_each(&self) -> &Self {
        if let Self::Items(item) = self { &item.form } else { self }
    }
}

impl Param {
    /// What a predicate gets a reference to.
    pub fn predicate_type(&self, scope: &TypeScope) -> Type {
        match &self.form {
            ArgumentForm::Object(object) => object.predicate_type(scope),
            form if form.is_opaque() => scope.opaque(),
            _ => self.answer_ty.clone(),
        }
    }
}

/// Chooses the [`ArgumentForm`] of each of a method's parameters.
pub struct ParamAnalysis<'m> {
    pub scope: &'m TypeScope,
    /// The method's own generics, with lifetimes renamed.
    pub generics: &'m FlatGenerics,
    pub output: &'m Type,
    /// Parameters that have a view of their own under `of`. Only a stream or an async callback is boxed all the same.
    pub untouched: &'m [Ident],
    /// Those that appear once in the whole signature.
    pub single_use: &'m [Ident],
    /// Whether the original can be called with a converted argument in place of the real one.
    pub can_replace: bool,
    /// Under `#[mocky(concrete)]`, a text that tells this view of the method from all others in its module.
    pub concrete: Option<&'m str>,
}

impl ParamAnalysis<'_> {
    pub fn param(&self, name: Ident, ty: Type, is_skipped: bool) -> Param {
        let param = self.classify(name, ty, is_skipped);
        let param = self.concrete(&param).unwrap_or(param);
        let target = match peel(&param.answer_ty) {
            Type::Reference(reference) if reference.lifetime.as_ref().is_none_or(|own| own.ident != "static") => {
                &reference.elem
            }
            ty => ty,
        };
        let bounds = self.generic(list_items(&param.ty).unwrap_or(&param.ty)).map(|generic| generic.bounds);
        let is_serialize =
            matches!(param.form, ArgumentForm::Opaque) && guess::has_trait(bounds.iter().flatten(), "Serialize");
        Param { is_built_in: !is_skipped && guess::is_built_in(target), is_serialize, ..param }
    }

    fn classify(&self, name: Ident, ty: Type, is_skipped: bool) -> Param {
        let mut param = Param {
            name,
            answer_ty: ty.clone(),
            ty,
            form: ArgumentForm::Direct,
            is_skipped,
            is_built_in: false,
            is_serialize: false,
            generic: None,
            outlives: Vec::new(),
            fits_original: true,
        };
        if self.scope.can_name_argument(&param.ty) {
            return param;
        }
        param.answer_ty = self.scope.opaque();
        param.form = ArgumentForm::Opaque;
        param.fits_original = false;
        let Some(generic) = self.generic(&param.ty) else { return param };
        for bound in &generic.bounds {
            if let (TypeParamBound::Lifetime(lifetime), None) = (bound, generic.reference) {
                param.outlives.push(lifetime.clone());
            }
        }
        let is_replaceable = self.can_replace
            && generic.reference.is_none()
            && generic.name.is_none_or(|name| self.single_use.contains(name));
        let is_untouched = generic.name.is_some_and(|name| self.untouched.contains(name));
        // An answer can hand a value back only as an `Opaque`.
        let may_await = !is_skipped && !any_part(self.output, &|part| *part == param.ty);
        if let Some((form, answer_ty)) =
            traits(&generic.bounds).filter(|_| may_await).find_map(|bound| self.awaitable(bound, &generic))
        {
            return Param { answer_ty, form, generic: generic.name.cloned(), ..param };
        }
        if is_untouched {
            return param;
        }
        // `Display` comes last, as the least that can be known of a value.
        let mut bounds: Vec<_> = traits(&generic.bounds).collect();
        bounds.sort_by_key(|bound| guess::is_text_trait(bound));
        for bound in bounds {
            let Some((form, answer_ty)) = self.through(bound, &generic) else { continue };
            let fits_original = is_replaceable && self.satisfies(&answer_ty, &form, bound, &generic.bounds);
            if matches!(form, ArgumentForm::Into { is_cloned: false }) && !fits_original {
                continue;
            }
            return Param { answer_ty, form, generic: generic.name.cloned(), fits_original, ..param };
        }
        param
    }

    /// The form that `#[mocky(concrete)]` gives in place of an `Opaque`, if it gives any.
    fn concrete(&self, param: &Param) -> Option<Param> {
        let place = self.concrete.filter(|_| matches!(param.form, ArgumentForm::Opaque) && !param.is_skipped)?;
        // An answer can hand a value back only as an `Opaque`.
        if any_part(self.output, &|part| *part == param.ty) {
            return None;
        }
        let items = list_items(&param.ty);
        if let Some(items) = items {
            let lone = ParamAnalysis { can_replace: false, ..*self };
            let item = lone.classify(param.name.clone(), items.clone(), false);
            if matches!(item.form, ArgumentForm::AsRef { .. } | ArgumentForm::Into { .. } | ArgumentForm::Text) {
                let one = &item.answer_ty;
                let answer_ty = self.scope.runtime_type(quote!(Vec<#one>));
                return Some(Param { answer_ty, form: ArgumentForm::Items(Box::new(item)), ..param.clone() });
            }
        }
        let generic = self.generic(items.unwrap_or(&param.ty))?;
        // Only a sized value coerces to a trait object.
        if generic.bounds.iter().any(is_maybe_sized) {
            return None;
        }
        let object = Object::new(&param.ty, &generic.bounds, self.scope, &format!("{place} {}", param.name))?;
        let answer_ty = object.answer_type(&param.ty, guess::is_static(&generic.bounds), self.scope);
        Some(Param { answer_ty, form: ArgumentForm::Object(Box::new(object)), ..param.clone() })
    }

    fn generic<'t>(&self, ty: &'t Type) -> Option<GenericInput<'t>> {
        let reference = if let Type::Reference(reference) = peel(ty) { Some(reference) } else { None };
        let ty = reference.map_or(ty, |reference| &reference.elem);
        if let Type::ImplTrait(anonymous) = peel(ty) {
            return Some(GenericInput { name: None, bounds: anonymous.bounds.iter().cloned().collect(), reference });
        }
        let name = ident_of(ty)?;
        Some(GenericInput { name: Some(name), bounds: self.generics.bounds_on(name), reference })
    }

    /// The form and the answer's type of a stream or an async callback.
    fn awaitable(&self, bound: &TraitBound, generic: &GenericInput<'_>) -> Option<(ArgumentForm, Type)> {
        let runtime = &self.scope.runtime;
        let path = &bound.path;
        let ArgumentTrait::Stream = guess::argument_trait(bound)? else {
            let analysis = CallbackAnalysis { scope: self.scope, generics: self.generics, output: self.output };
            let (callback, answer_ty) = analysis.async_callback(bound, generic)?;
            return Some((ArgumentForm::Boxed(Boxing::Async(callback)), answer_ty));
        };
        binding(path, "Item").filter(|item| bound.lifetimes.is_none() && self.scope.can_name_argument(item))?;
        let has = |name| guess::has_trait(&generic.bounds, name);
        let extras = match generic.reference {
            None => object_extras(generic),
            Some(_) if !generic.allows(Calls::Exclusive) || !has("Unpin") => return None,
            Some(_) if has("Send") => quote!(+ #runtime::Send + '_),
            Some(_) => quote!(+ '_),
        };
        Some((ArgumentForm::Boxed(Boxing::Pinned), parsed(quote!(#runtime::Pin<#runtime::Box<dyn #path #extras>>))))
    }

    /// The form and the answer's type that this bound gives, if it gives any.
    fn through(&self, bound: &TraitBound, generic: &GenericInput<'_>) -> Option<(ArgumentForm, Type)> {
        let Self { scope, .. } = self;
        let runtime = &scope.runtime;
        let path = &bound.path;
        let nameable = |ty: &Type| scope.can_name_argument(ty).then(|| ty.clone());
        let target = || nameable(type_arguments(path).first().filter(|_| bound.lifetimes.is_none())?);
        let by_value = generic.reference.is_none();
        let is_exclusive = generic.allows(Calls::Exclusive);
        let extras = || object_extras(generic);
        let boxed = |boxing, object: TokenStream| {
            Some((ArgumentForm::Boxed(boxing), parsed(quote!(#runtime::Box<dyn #object>))))
        };

        match guess::argument_trait(bound)? {
            ArgumentTrait::AsRef => {
                let target = target()?;
                let answer_ty = match peel(&target) {
                    _ if guess::is_named(&target, "str") => Some(quote!(#runtime::String)),
                    Type::Slice(syn::TypeSlice { elem, .. }) if guess::is_plain_data(elem) => {
                        Some(quote!(#runtime::Vec<#elem>))
                    }
                    _ if guess::is_std_unsized(&target) => Some(quote!(<#target as #runtime::ToOwned>::Owned)),
                    _ => None,
                };
                let is_owned = answer_ty.is_some();
                Some((
                    ArgumentForm::AsRef { target: target.clone(), is_owned },
                    parsed(answer_ty.unwrap_or_else(|| quote!(&#target))),
                ))
            }
            ArgumentTrait::Into if by_value => {
                Some((ArgumentForm::Into { is_cloned: guess::has_trait(&generic.bounds, "Clone") }, target()?))
            }
            ArgumentTrait::Text => Some((ArgumentForm::Text, scope.runtime_type(quote!(String)))),
            ArgumentTrait::Fn(calls) if generic.allows(calls) => self.callback(bound, generic),
            ArgumentTrait::Iterator if is_exclusive && bound.lifetimes.is_none() => {
                let extras = extras();
                nameable(binding(path, "Item")?).and_then(|_| boxed(Boxing::New, quote!(#path #extras)))
            }
            ArgumentTrait::IntoIterator if by_value && bound.lifetimes.is_none() => {
                let item = nameable(binding(path, "Item")?)?;
                boxed(Boxing::Iterated, quote!(#runtime::Iterator<Item = #item> + '_))
            }
            ArgumentTrait::Future if by_value => {
                let extras = extras();
                nameable(binding(path, "Output")?)?;
                Some((
                    ArgumentForm::Boxed(Boxing::Pinned),
                    parsed(quote!(#runtime::Pin<#runtime::Box<dyn #path #extras>>)),
                ))
            }

            ArgumentTrait::Io if is_exclusive => {
                let extras = extras();
                boxed(Boxing::New, quote!(#path #extras))
            }
            _ => None,
        }
    }

    fn callback(&self, bound: &TraitBound, generic: &GenericInput<'_>) -> Option<(ArgumentForm, Type)> {
        let runtime = &self.scope.runtime;
        let mut bound = bound.clone();
        let PathArguments::Parenthesized(signature) = &mut bound.path.segments.last_mut()?.arguments else {
            return None;
        };
        if !signature.inputs.iter().all(|input| self.scope.can_name_argument(&input.ty)) {
            return None;
        }
        let (boxing, extras) = match &mut signature.output {
            ReturnType::Type(_, result) if !self.scope.can_name(result) => {
                let form =
                    OutputForm::with_opaque_parts(result, self.scope).filter(|_| lifetimes::free(result).is_empty())?;
                **result = form.named(self.scope);
                (Boxing::Intercepted { arity: signature.inputs.len(), result: form }, quote!(+ '_))
            }
            _ => (Boxing::New, object_extras(generic)),
        };
        bound.paren_token = None;
        // Parentheses keep the extras off a result such as `&dyn Trait`.
        Some((ArgumentForm::Boxed(boxing), parsed(quote!(#runtime::Box<dyn (#bound) #extras>))))
    }

    /// Whether `answer_ty` surely meets all of a parameter's bounds, given that it meets `used`.
    fn satisfies(&self, answer_ty: &Type, form: &ArgumentForm, used: &TraitBound, bounds: &[TypeParamBound]) -> bool {
        let is_data = guess::is_plain_data(answer_ty) || matches!(form, ArgumentForm::AsRef { is_owned: true, .. });
        let may_be_local = self.scope.is_generic(answer_ty) || guess::may_be_thread_bound(answer_ty);
        let meets = |bound: &TraitBound| match (guess::common_trait(bound), form) {
            _ if bound == used => {
                !matches!(form, ArgumentForm::Boxed(Boxing::Intercepted { .. }))
                    && type_arguments(&bound.path).len() <= 1
            }
            (Some(CommonTrait::Sized), _) => true,
            (Some(CommonTrait::ThreadSafe), ArgumentForm::Boxed(boxing)) => {
                matches!(boxing, Boxing::New | Boxing::Pinned)
            }
            (Some(CommonTrait::ThreadSafe | CommonTrait::Unpin), _) => {
                !may_be_local && !matches!(form, ArgumentForm::AsRef { is_owned: false, .. })
            }
            (Some(CommonTrait::OfData), _) => is_data,
            _ => false,
        };
        let outlives = |bound: &TypeParamBound| match bound {
            TypeParamBound::Lifetime(lifetime) => {
                lifetimes::free(answer_ty).is_empty() || guess::is_async_trait_lifetime(lifetime)
            }
            _ => true,
        };
        traits(bounds).all(meets) && bounds.iter().all(outlives) && !guess::is_trait(used, "Write")
    }
}

/// The auto traits and lifetime that a trait object keeps, so that an answer can store or send it where that is
/// allowed.
fn object_extras(generic: &GenericInput<'_>) -> TokenStream {
    if generic.reference.is_some() {
        return quote!(+ '_);
    }
    let markers =
        traits(&generic.bounds).filter(|bound| guess::is_trait(bound, "Send") || guess::is_trait(bound, "Sync"));
    let lifetime = if guess::is_static(&generic.bounds) { quote!('static) } else { quote!('_) };
    quote!(#(+ #markers)* + #lifetime)
}
