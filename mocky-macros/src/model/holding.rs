//! How each parameter is shown to matchers and handed to answers.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{PathArguments, ReturnType, TraitBound, Type, TypeParamBound};

use super::output::Shape;
use super::owned::is_std_unsized;
use super::vocabulary::Vocabulary;
use crate::syntax::bounds::{Flat, has_trait, is_marker, is_static, traits};
use crate::syntax::known::{inside, is_built_in, is_named, is_plain};
use crate::syntax::lifetimes;
use crate::syntax::search::any_part;
use crate::syntax::types::has_segment;
use crate::syntax::types::{binding, ident_of, last_name, parsed, peel, type_arguments};

/// One parameter. Its types have their lifetimes renamed by [`Borrows`](super::borrows::Borrows).
#[derive(Clone)]
pub struct Param {
    pub name: Ident,
    /// As declared, with `Self` resolved.
    pub ty: Type,
    /// What an answer is given.
    pub live: Type,
    pub hold: Hold,
    pub is_skipped: bool,
    /// Whether the runtime records it by its live type alone.
    pub is_built_in: bool,
    /// The generic parameter that is this one's whole type.
    pub generic: Option<Ident>,
    /// What a generic value is declared to outlive.
    pub outlives: Vec<syn::Lifetime>,
    /// Whether the original accepts the live value in place of the real one.
    pub fits_original: bool,
}

#[derive(Clone)]
pub enum Hold {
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
    Opaque,
}

#[derive(Clone)]
pub enum Boxing {
    New,
    Pinned,
    Iterated,
    /// A callback whose result the answer sees as a stand-in.
    Intercepted {
        arity: usize,
        result: Shape,
    },
}

/// A generic parameter or `impl Trait`, by value or behind one reference.
struct Generic<'t> {
    name: Option<&'t Ident>,
    bounds: Vec<TypeParamBound>,
    reference: Option<&'t syn::TypeReference>,
}

impl Hold {
    /// Whether predicates and the log see only a stand-in.
    pub fn is_concealed(&self) -> bool {
        matches!(self, Self::Boxed(_) | Self::Opaque)
    }
}

/// Whether a bound makes a better handle on a `'static` parameter than its type does, which tests often cannot name.
pub fn is_held_through(bounds: &[TypeParamBound]) -> bool {
    ["Fn", "FnMut", "FnOnce", "Future", "Iterator", "IntoIterator", "Into", "AsRef"]
        .iter()
        .any(|name| has_trait(bounds, name))
}

pub struct Holder<'m> {
    pub vocabulary: &'m Vocabulary,
    /// The method's own generics, with lifetimes renamed.
    pub generics: &'m Flat,
    /// Parameters that have a view of their own under `of`, and so must stay as they are.
    pub untouched: &'m [Ident],
    /// Those that appear once in the whole signature.
    pub single_use: &'m [Ident],
    /// Whether the original can be called with a converted argument in place of the real one.
    pub can_replace: bool,
}

impl Holder<'_> {
    pub fn param(&self, name: Ident, ty: Type, is_skipped: bool) -> Param {
        let param = self.held(name, ty, is_skipped);
        let target = match peel(&param.live) {
            Type::Reference(reference) if reference.lifetime.as_ref().is_none_or(|own| own.ident != "static") => {
                &reference.elem
            }
            ty => ty,
        };
        Param { is_built_in: !is_skipped && is_built_in(target), ..param }
    }

    fn held(&self, name: Ident, ty: Type, is_skipped: bool) -> Param {
        let mut param = Param {
            name,
            live: ty.clone(),
            ty,
            hold: Hold::Direct,
            is_skipped,
            is_built_in: false,
            generic: None,
            outlives: Vec::new(),
            fits_original: true,
        };
        if self.vocabulary.can_name_argument(&param.ty) {
            return param;
        }
        (param.live, param.hold, param.fits_original) = (self.vocabulary.opaque(), Hold::Opaque, false);
        let Some(generic) = self.generic(&param.ty) else { return param };
        for bound in &generic.bounds {
            if let (TypeParamBound::Lifetime(lifetime), None) = (bound, generic.reference) {
                param.outlives.push(lifetime.clone());
            }
        }
        let is_replaceable = self.can_replace
            && generic.reference.is_none()
            && generic.name.is_none_or(|name| self.single_use.contains(name));
        // `Display` comes last, as the least that can be known of a value.
        let mut bounds: Vec<_> = traits(&generic.bounds).collect();
        bounds.sort_by_key(|bound| matches!(last_name(&bound.path).as_str(), "Display" | "ToString"));
        for bound in bounds {
            let Some((hold, live)) = self.through(bound, &generic) else { continue };
            let fits_original = is_replaceable && self.satisfies(&live, &hold, bound, &generic.bounds);
            if matches!(hold, Hold::Into { is_cloned: false }) && !fits_original {
                continue;
            }
            return Param { live, hold, generic: generic.name.cloned(), fits_original, ..param };
        }
        param
    }

    fn generic<'t>(&self, ty: &'t Type) -> Option<Generic<'t>> {
        let reference = if let Type::Reference(reference) = peel(ty) { Some(reference) } else { None };
        let ty = reference.map_or(ty, |reference| &reference.elem);
        if let Type::ImplTrait(anonymous) = peel(ty) {
            return Some(Generic { name: None, bounds: anonymous.bounds.iter().cloned().collect(), reference });
        }
        let name = ident_of(ty).filter(|name| !self.untouched.contains(name))?;
        Some(Generic { name: Some(name), bounds: self.generics.bounds_on(name), reference })
    }

    fn through(&self, bound: &TraitBound, generic: &Generic<'_>) -> Option<(Hold, Type)> {
        let Self { vocabulary, .. } = self;
        let runtime = &vocabulary.runtime;
        let (name, path) = (last_name(&bound.path), &bound.path);
        let nameable = |ty: &Type| vocabulary.can_name_argument(ty).then(|| ty.clone());
        let target = || nameable(type_arguments(path).first().filter(|_| bound.lifetimes.is_none())?);
        let by_value = generic.reference.is_none();
        let is_exclusive = generic.reference.is_none_or(|reference| reference.mutability.is_some());
        let extras = || object_extras(generic);
        let boxed =
            |boxing, object: TokenStream| Some((Hold::Boxed(boxing), parsed(quote!(#runtime::Box<dyn #object>))));

        match name.as_str() {
            "AsRef" => {
                let target = target()?;
                let live = match peel(&target) {
                    _ if is_named(&target, "str") => Some(quote!(#runtime::String)),
                    Type::Slice(syn::TypeSlice { elem, .. }) if is_plain(elem) => Some(quote!(#runtime::Vec<#elem>)),
                    _ if is_std_unsized(&target) => Some(quote!(<#target as #runtime::ToOwned>::Owned)),
                    _ => None,
                };
                let is_owned = live.is_some();
                Some((
                    Hold::AsRef { target: target.clone(), is_owned },
                    parsed(live.unwrap_or_else(|| quote!(&#target))),
                ))
            }
            "Into" if by_value => Some((Hold::Into { is_cloned: has_trait(&generic.bounds, "Clone") }, target()?)),
            "Display" | "ToString" => Some((Hold::Text, vocabulary.runtime_type(quote!(String)))),
            "Fn" => self.callback(bound, generic),
            "FnMut" if is_exclusive => self.callback(bound, generic),
            "FnOnce" if by_value => self.callback(bound, generic),
            "Iterator" | "DoubleEndedIterator" | "ExactSizeIterator" if is_exclusive && bound.lifetimes.is_none() => {
                let extras = extras();
                nameable(binding(path, "Item")?).and_then(|_| boxed(Boxing::New, quote!(#path #extras)))
            }
            "IntoIterator" if by_value && bound.lifetimes.is_none() => {
                let item = nameable(binding(path, "Item")?)?;
                boxed(Boxing::Iterated, quote!(#runtime::Iterator<Item = #item> + '_))
            }
            "Future" if by_value => {
                let extras = extras();
                nameable(binding(path, "Output")?)?;
                Some((Hold::Boxed(Boxing::Pinned), parsed(quote!(#runtime::Pin<#runtime::Box<dyn #path #extras>>))))
            }
            // Other crates have traits of these names that a trait object could not stand for.
            "Read" | "Write" | "BufRead" if is_exclusive && (has_segment(path, "io") || has_segment(path, "fmt")) => {
                let extras = extras();
                boxed(Boxing::New, quote!(#path #extras))
            }
            _ => None,
        }
    }

    fn callback(&self, bound: &TraitBound, generic: &Generic<'_>) -> Option<(Hold, Type)> {
        let runtime = &self.vocabulary.runtime;
        let mut bound = bound.clone();
        let PathArguments::Parenthesized(signature) = &mut bound.path.segments.last_mut()?.arguments else {
            return None;
        };
        if !signature.inputs.iter().all(|input| self.vocabulary.can_name_argument(&input.ty)) {
            return None;
        }
        let (boxing, extras) = match &mut signature.output {
            ReturnType::Type(_, result) if !self.vocabulary.can_name(result) => {
                let shape =
                    Shape::concealing(result, self.vocabulary).filter(|_| lifetimes::free(result).is_empty())?;
                **result = shape.named(self.vocabulary);
                (Boxing::Intercepted { arity: signature.inputs.len(), result: shape }, quote!(+ '_))
            }
            _ => (Boxing::New, object_extras(generic)),
        };
        bound.paren_token = None;
        // Parentheses keep the extras off a result such as `&dyn Trait`.
        Some((Hold::Boxed(boxing), parsed(quote!(#runtime::Box<dyn (#bound) #extras>))))
    }

    /// Whether `live` surely meets all of a parameter's bounds, given that it meets `used`.
    fn satisfies(&self, live: &Type, hold: &Hold, used: &TraitBound, bounds: &[TypeParamBound]) -> bool {
        let is_data = is_plain(live) || matches!(hold, Hold::AsRef { is_owned: true, .. });
        let may_be_local = self.vocabulary.is_generic(live)
            || any_part(live, &|part| {
                matches!(part, Type::TraitObject(_) | Type::Ptr(_)) || inside(part, "Rc").is_some()
            });
        let meets = |bound: &TraitBound| match (last_name(&bound.path).as_str(), hold) {
            _ if bound == used => {
                !matches!(hold, Hold::Boxed(Boxing::Intercepted { .. })) && type_arguments(&bound.path).len() <= 1
            }
            ("Sized", _) => true,
            ("Send" | "Sync", Hold::Boxed(boxing)) => matches!(boxing, Boxing::New | Boxing::Pinned),
            ("Send" | "Sync" | "Unpin", _) => !may_be_local && !matches!(hold, Hold::AsRef { is_owned: false, .. }),
            ("Debug" | "Clone", _) => is_data,
            _ => false,
        };
        let outlives = |bound: &TypeParamBound| match bound {
            TypeParamBound::Lifetime(lifetime) => {
                lifetimes::free(live).is_empty() || lifetime.ident == "__of_async_trait"
            }
            _ => true,
        };
        traits(bounds).all(meets) && bounds.iter().all(outlives) && !last_name(&used.path).ends_with("Write")
    }
}

/// The auto traits and lifetime that a trait object keeps, so that an answer can store or send it where that is allowed.
fn object_extras(generic: &Generic<'_>) -> TokenStream {
    if generic.reference.is_some() {
        return quote!(+ '_);
    }
    let markers = traits(&generic.bounds)
        .filter(|bound| is_marker(bound) && matches!(last_name(&bound.path).as_str(), "Send" | "Sync"));
    let lifetime = if is_static(&generic.bounds) { quote!('static) } else { quote!('_) };
    quote!(#(+ #markers)* + #lifetime)
}
