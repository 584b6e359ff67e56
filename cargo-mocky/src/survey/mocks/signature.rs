//! What mocky's macros make of a signature.
//!
//! These rules repeat the macros' own. `tests/suite/*/signatures.rs` has the compiler check each.

use syn::ext::IdentExt;
use syn::{
    GenericArgument, GenericParam, Generics, Ident, Meta, Pat, PatType, ReturnType, Signature, Type, TypeParam,
    TypeParamBound,
};

use super::method::{Method, Output, Param, Passing, Receiver};
use crate::source::attributes::Applied;
use crate::source::syntax::{
    bounds, generic_arguments, inputs, last_name, mentions, span, type_arguments, type_name, words,
};
use crate::source::{FileId, Span};
use crate::survey::Survey;

const CALLBACKS: [&str; 3] = ["Fn", "FnMut", "FnOnce"];
/// Bounds through which mocky shows an argument, in place of its type.
const CONVERSIONS: [&str; 5] = ["AsRef", "Into", "Iterator", "IntoIterator", "Future"];

/// The traits of an `impl Trait` result for which mocky has a type.
const KNOWN_RESULTS: &str = "Iterator DoubleEndedIterator ExactSizeIterator Display Debug Fn FnMut FnOnce Read Write BufRead \
    Seek Any Future Stream AsyncRead AsyncWrite AsyncBufRead";

/// What surrounds a signature.
#[derive(Clone, Copy, Default)]
pub struct Surroundings<'a> {
    /// The associated types that have a value.
    pub associated: &'a [(Ident, Type)],
    pub is_provided: bool,
    pub concretize: Option<&'a Applied>,
    pub conditions: &'a [Meta],
    pub start: usize,
    /// The mock's own.
    pub generics: Option<&'a Generics>,
    /// Whether the method belongs to no trait.
    pub is_inherent: bool,
    /// Whether an `async fn` returns a boxed future by the time mockall sees it.
    pub returns_futures: bool,
}

pub fn method(survey: &Survey, file: FileId, signature: &Signature, surroundings: Surroundings) -> Method {
    let analysis =
        Analysis { survey, text: &survey.sources[file].text, signature, surroundings, has_raw_bounds: false };
    let method = analysis.method();
    let raw = (!method.shown_through.is_empty()).then(|| Analysis { has_raw_bounds: true, ..analysis }.method());
    Method { with_raw_bounds: raw.map(Box::new), ..method }
}

struct Analysis<'a> {
    survey: &'a Survey<'a>,
    text: &'a str,
    signature: &'a Signature,
    surroundings: Surroundings<'a>,
    has_raw_bounds: bool,
}

impl Analysis<'_> {
    fn method(&self) -> Method {
        let Self { signature, surroundings, .. } = self;
        let type_arguments = signature.generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(own) if self.bound(own, &CALLBACKS).is_none() => Some(self.is_nameable(own)),
            GenericParam::Const(_) => Some(true),
            _ => None,
        });
        let mut of_mock: Vec<_> =
            surroundings.generics.iter().flat_map(|own| own.type_params()).map(|own| own.ident.to_string()).collect();
        of_mock.extend((!of_mock.is_empty()).then(|| "Self".to_owned()));
        let (output, result) = self.output();
        Method {
            name: signature.ident.unraw().to_string(),
            field: signature.ident.to_string(),
            receiver: Receiver::of(signature),
            params: inputs(signature).map(|input| self.param(input)).collect(),
            output,
            result,
            type_arguments: type_arguments.filter(|_| !self.is_concretized()).collect(),
            implicitly_static: self.implicitly_static(),
            shown_through: self.shown_through(),
            with_raw_bounds: None,
            conditions: surroundings.conditions.to_vec(),
            instance: None,
            start: surroundings.start,
            concretize: surroundings.concretize.cloned(),
            boxed_result: self.boxed_result(),
            has_local_future: is_local_future(&signature.output),
            is_provided: surroundings.is_provided,
            is_generic: signature.generics.type_params().next().is_some() || mentions(signature, &of_mock),
            takes_shared_owner: inputs(signature).any(|input| self.survey.items.shares_ownership(&input.ty)),
            returns_shared_owner: match &signature.output {
                ReturnType::Type(_, ty) => self.survey.items.plainly_shares_ownership(ty),
                ReturnType::Default => false,
            },
        }
    }

    fn is_concretized(&self) -> bool {
        self.surroundings.concretize.is_some()
    }

    fn shown_through(&self) -> Vec<Span> {
        let generics = &self.signature.generics;
        let is_shown = |own: &&TypeParam| !self.is_nameable(own) && self.bound(own, &CALLBACKS).is_none();
        let all = generics.type_params().filter(is_shown);
        let names = all.flat_map(|own| bounds(own, generics)).filter_map(|bound| match bound {
            TypeParamBound::Trait(own) => Some(&own.path.segments.last()?.ident),
            _ => None,
        });
        names.filter(|name| CONVERSIONS.iter().any(|known| name == known)).map(span).collect()
    }

    fn boxed_result(&self) -> Option<Span> {
        let ReturnType::Type(_, ty) = &self.signature.output else { return None };
        let Type::ImplTrait(opaque) = &**ty else { return None };
        let is_known = opaque.bounds.iter().any(|bound| {
            matches!(bound, TypeParamBound::Trait(own) if KNOWN_RESULTS.split(' ').any(|name| name == last_name(&own.path)))
        });
        (self.surroundings.is_inherent && !is_known).then(|| span(ty))
    }

    /// The owned form of the target of `AsRef`, or the target of `Into`.
    fn shown_as(&self, parameter: &TypeParam) -> Option<String> {
        let target = |name| type_arguments(self.bound(parameter, &[name])?).next();
        target("AsRef").map(|target| self.owned(target)).or_else(|| Some(self.written(target("Into")?).to_owned()))
    }

    fn owned(&self, ty: &Type) -> String {
        let is_object = words(ty).first().is_some_and(|word| word.ident == "dyn");
        match (ty, self.written(ty).trim_start_matches("std::path::").trim_start_matches("std::ffi::")) {
            (Type::Slice(slice), _) => format!("Vec<{}>", self.written(&slice.elem)),
            (Type::Paren(inner), _) if is_object => format!("Box<{}>", self.written(&inner.elem)),
            (_, object) if is_object => format!("Box<{object}>"),
            (_, "str") => "String".to_owned(),
            (_, "Path") => "std::path::PathBuf".to_owned(),
            (_, name @ ("OsStr" | "CStr")) => format!("std::ffi::{name}ing"),
            (other, _) => self.written(other).to_owned(),
        }
    }

    fn written(&self, ty: &Type) -> &str {
        &self.text[span(ty)]
    }

    fn bound<'p>(&'p self, parameter: &'p TypeParam, names: &[&str]) -> Option<&'p syn::Path> {
        bounds(parameter, &self.signature.generics).find_map(|bound| match bound {
            TypeParamBound::Trait(own) if names.contains(&last_name(&own.path).as_str()) => Some(&own.path),
            _ => None,
        })
    }

    fn is_converted(&self, parameter: &TypeParam) -> bool {
        !self.has_raw_bounds && self.bound(parameter, &CONVERSIONS).is_some()
    }

    /// Whether a stub names this type, after `of`.
    fn is_nameable(&self, parameter: &TypeParam) -> bool {
        let is_held = self.is_converted(parameter) || self.bound(parameter, &CALLBACKS).is_some();
        let is_in_result = mentions(&self.signature.output, &[parameter.ident.to_string()]);
        !self.is_concretized() && (is_in_result || !is_held)
    }

    /// Where to write `'static`, and how.
    fn implicitly_static(&self) -> Vec<(Span, &'static str)> {
        let generics = &self.signature.generics;
        let says_so = |own| bounds(own, generics).any(|bound| is_static(bound) || mentions(bound, &["Any"]));
        let silent = generics.type_params().filter(|own| self.is_nameable(own) && !says_so(own));
        silent.map(|own| (span(own), if own.bounds.is_empty() { ": 'static" } else { " + 'static" })).collect()
    }

    fn param(&self, input: &PatType) -> Param {
        let ty = &*input.ty;
        let name = if let Pat::Ident(own) = &*input.pat { Some(own.ident.to_string()) } else { None };
        let (target, passing) = match ty {
            Type::Reference(borrow) if borrow.mutability.is_some() => (&*borrow.elem, Passing::Mutable),
            Type::Reference(borrow) => (&*borrow.elem, Passing::Shared),
            _ => (ty, Passing::Value),
        };
        let mut erased = self.signature.generics.type_params().filter(|own| !self.is_nameable(own));
        let erased = erased.find(|own| mentions(target, &[own.ident.to_string()]));
        let passing = match erased {
            Some(own) if own.ident == self.written(target) => self.through_bound(own, passing),
            // The items of a list are shown as a lone one is, which for `AsRef` is not what mockall gave.
            Some(own) if self.is_concretized() && !self.is_converted(own) => Passing::Object { is_boxed: false },
            Some(_) => Passing::Opaque,
            None => passing,
        };
        let is_plain = !self.written(target).contains(['&', '\'']) && !mentions(target, &["dyn"]);
        let mut named = self.signature.generics.params.iter().filter(|own| match own {
            GenericParam::Type(own) => self.is_nameable(own),
            other => matches!(other, GenericParam::Const(_)),
        });
        let type_argument =
            named.position(|own| matches!(own, GenericParam::Type(own) if own.ident == self.written(target)));
        let shown_as = erased.filter(|_| matches!(passing, Passing::Converted(_))).and_then(|own| self.shown_as(own));
        let needs_mut = self.is_concretized()
            && passing == Passing::Boxed
            && erased.is_some_and(|own| self.bound(own, &["Fn", "FnOnce"]).is_none());
        Param {
            name,
            passing,
            text: self.written(ty).to_owned(),
            owned: self.owned(target),
            is_plain,
            type_argument,
            shown_as,
            needs_mut,
        }
    }

    /// `passing` says how the parameter is declared, since most bounds can only be used on an owned value.
    fn through_bound(&self, parameter: &TypeParam, passing: Passing) -> Passing {
        let has = |names: &[&str]| self.bound(parameter, names).is_some();
        let object = Passing::Object { is_boxed: passing == Passing::Value };
        if self.has_raw_bounds && has(&CONVERSIONS) {
            return object;
        }
        if let Some(target) = self.bound(parameter, &["AsRef"]).and_then(|path| type_arguments(path).next()) {
            return Passing::Converted(match (target, type_name(target).as_deref()) {
                (Type::Slice(_), _) => Some("as_slice"),
                (_, Some("str")) => Some("as_str"),
                (_, Some("Path")) => Some("as_path"),
                (_, Some("OsStr")) => Some("as_os_str"),
                (_, Some("CStr")) => Some("as_c_str"),
                _ => return Passing::Opaque,
            });
        }
        let names_item =
            |names: &[&str]| self.bound(parameter, names).is_some_and(|path| mentions(path, &["Item", "Output"]));
        let is_io =
            self.bound(parameter, &["Read", "Write", "BufRead"]).is_some_and(|path| mentions(path, &["io", "fmt"]));
        let is_boxed = match passing {
            Passing::Value => has(&CALLBACKS) || is_io || names_item(&["Iterator", "IntoIterator", "Future"]),
            Passing::Mutable => has(&["Fn", "FnMut"]) || is_io || names_item(&["Iterator"]),
            _ => has(&["Fn"]),
        };
        if is_boxed {
            Passing::Boxed
        } else if has(&["Display", "ToString"]) || (has(&["Into"]) && passing == Passing::Value) {
            Passing::Converted(None)
        } else if self.is_concretized() {
            object
        } else {
            Passing::Opaque
        }
    }

    /// The value of `Self::Name` or `<Self as Trait>::Name`.
    fn associated(&self, ty: &Type) -> Option<&Type> {
        let name = type_name(ty).filter(|_| words(ty).first().is_some_and(|first| first.ident == "Self"))?;
        self.surroundings.associated.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    fn output(&self) -> (Output, Option<Type>) {
        let ty = match &self.signature.output {
            ReturnType::Default => syn::parse_quote!(()),
            ReturnType::Type(_, ty) => self.associated(ty).unwrap_or(ty).clone(),
        };
        let is_async = self.signature.asyncness.is_some();
        if is_async && self.surroundings.returns_futures {
            return (Output::Future, Some(ty));
        }
        // mocky takes a `Self::Future` whole, as mockall does.
        let is_associated = matches!(&self.signature.output, ReturnType::Type(_, ty) if self.associated(ty).is_some());
        if let Some(output) = future_output(&ty).filter(|_| !is_async && !is_associated) {
            return (Output::Future, output.cloned());
        }
        match &ty {
            Type::Reference(borrow) if borrow.lifetime.as_ref().is_none_or(|own| own.ident != "static") => {
                let is_boxed = words(&borrow.elem).first().is_some_and(|word| word.ident == "dyn");
                let owned = self.owned(&borrow.elem);
                (Output::Borrowed { owned, is_mutable: borrow.mutability.is_some(), is_boxed }, Some(ty))
            }
            _ => (Output::Value, Some(ty)),
        }
    }
}

fn is_static(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Lifetime(lifetime) if lifetime.ident == "static")
}

fn is_local_future(result: &ReturnType) -> bool {
    let is_named_so = words(result).iter().any(|word| word.ident.to_string().starts_with("LocalBox"));
    is_named_so || mentions(result, &["dyn"]) && mentions(result, &["Future"]) && !mentions(result, &["Send"])
}

/// `Some` for the results that mocky stubs with their output, holding that output where it is spelt out.
fn future_output(ty: &Type) -> Option<Option<&Type>> {
    let bounds = match ty {
        Type::ImplTrait(opaque) => &opaque.bounds,
        Type::TraitObject(object) => &object.bounds,
        Type::Path(named) => {
            let name = last_name(&named.path);
            let argument = type_arguments(&named.path).next();
            let is_alias =
                ["BoxFuture", "BoxedFuture", "BoxFut", "PinFuture", "DynFuture"].iter().any(|end| name.ends_with(end));
            return match name.as_str() {
                "Pin" | "Box" => future_output(argument?),
                "BoxFuture" | "LocalBoxFuture" => Some(argument),
                _ => is_alias.then_some(None),
            };
        }
        _ => return None,
    };
    bounds.iter().find_map(|bound| match bound {
        TypeParamBound::Trait(own) if last_name(&own.path) == "Future" => {
            Some(generic_arguments(&own.path).find_map(|argument| match argument {
                GenericArgument::AssocType(output) => Some(&output.ty),
                _ => None,
            }))
        }
        _ => None,
    })
}
