//! What the parsers make and the emitters read.

pub mod borrows;
pub mod holding;
pub mod lineage;
pub mod method;
pub mod opaque_result;
pub mod output;
pub mod owned;
pub mod receiver;
pub mod timing;
pub mod vocabulary;

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Path, Type, Visibility};

use crate::syntax::bounds::Flat;
use crate::syntax::known::is_rooted_in_std;
use crate::syntax::lifetimes;
use crate::syntax::names::plain;
use crate::syntax::types::last_name;
use method::Method;

/// The path to the runtime's hidden items, and other tokens that all generated code uses.
#[derive(Clone)]
pub struct Runtime {
    root: Rc<Path>,
    tokens: TokenStream,
    allowances: TokenStream,
}

impl Runtime {
    /// `root` is the path to the `mocky` crate, where it is not `::mocky`.
    pub fn new(root: Option<Path>) -> Self {
        let root = root.unwrap_or_else(|| Path {
            leading_colon: Some(Default::default()),
            ..Ident::new("mocky", Span::call_site()).into()
        });
        let allowances = quote! {
            #[allow(
                warnings, dead_code, deprecated, elided_lifetimes_in_paths, non_camel_case_types, non_snake_case,
                private_bounds, private_interfaces, single_use_lifetimes, unreachable_code, unused_lifetimes, unused_parens,
                unused_qualifications, unused_variables, clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction
            )]
        };
        Self { tokens: quote!(#root::__private), root: Rc::new(root), allowances }
    }

    /// Lints that would blame users for their own tokens, repeated in code they did not write.
    pub fn allowances(&self) -> TokenStream {
        self.allowances.clone()
    }

    pub fn root(&self) -> &Path {
        &self.root
    }
}

impl ToTokens for Runtime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

/// One mock struct and everything it implements.
pub struct Mock {
    pub name: Ident,
    pub visibility: Visibility,
    /// Docs, and whatever else `mock!` was given.
    pub attributes: Vec<Attribute>,
    /// Every type parameter is bounded by `'static`.
    pub generics: Flat,
    pub parts: Vec<Part>,
    /// For a trait, what `wrapping` needs to know.
    pub wrapper: Option<Wrapper>,
    /// Modules whose traits the impls name.
    pub glob_imports: Vec<Path>,
}

/// One impl block of a mock.
pub struct Part {
    /// The trait's own name, which its path may not end in.
    pub trait_name: Option<String>,
    pub trait_path: Option<Path>,
    /// Macros such as `async_trait` that are still to rewrite the block.
    pub attributes: Vec<Attribute>,
    pub is_unsafe: bool,
    pub generics: Flat,
    pub self_type: Type,
    pub members: Vec<Member>,
    /// Consts that keep the trait's default in the mock, but not in a wrapper.
    pub provided_consts: Vec<(Ident, Type)>,
    pub methods: Vec<Method>,
    pub originals: Option<Originals>,
}

/// A subtrait with a copy of each provided method, since an impl cannot call the body that it overrides.
pub struct Originals {
    /// With its arguments.
    pub path: Path,
    /// Its declaration, unless the supertrait's own mock has one in reach.
    pub declaration: Option<TokenStream>,
}

/// The name of a provided method's copy.
pub fn original_name(method: &Ident) -> Ident {
    Ident::new(&format!("__mocky_{}", plain(method)), Span::call_site())
}

/// An associated type or const.
pub enum Member {
    Type {
        name: Ident,
        generics: syn::Generics,
        value: Type,
    },
    Const {
        visibility: Visibility,
        name: Ident,
        ty: Type,
        value: Option<TokenStream>,
    },
    /// A method that `mock!` was given with a body.
    Written(TokenStream),
}

pub struct Wrapper {
    pub supertraits: Vec<syn::TypeParamBound>,
}

/// One spied function.
pub struct Spied {
    pub method: Method,
    pub installer: Ident,
    pub visibility: Visibility,
}

/// The impl block that a spied method is in.
pub struct SpiedImpl {
    pub generics: Flat,
    pub self_type: Type,
    pub trait_path: Option<Path>,
    /// A new type for the installers, where they cannot or should not go on the type itself.
    pub holder: Option<Ident>,
}

impl Mock {
    pub fn methods(&self) -> impl Iterator<Item = &Method> {
        self.parts.iter().flat_map(|part| &part.methods)
    }

    pub fn has_method(&self, name: &str) -> bool {
        self.methods().any(|method| method.signature.ident == name)
    }

    /// Whether one of the parts implements this std trait, in place of the impl that every mock gets.
    pub fn implements(&self, name: &str) -> bool {
        self.parts.iter().any(|part| part.implements(name))
    }
}

impl Part {
    /// The mock's identity at run time.
    pub fn static_type(&self) -> Type {
        lifetimes::replaced(&self.self_type, |_| Some(lifetimes::forever()))
    }

    pub fn implements(&self, name: &str) -> bool {
        self.trait_path.as_ref().is_some_and(|path| is_std_trait(path, name))
    }
}

/// Whether `path` is spelled as the std trait with this name would be.
pub fn is_std_trait(path: &Path, name: &str) -> bool {
    last_name(path) == name
        && (path.segments.len() == 1
            || is_rooted_in_std(path)
            || path
                .segments
                .first()
                .is_some_and(|first| ["fmt", "ops", "clone", "default"].iter().any(|module| first.ident == module)))
}
