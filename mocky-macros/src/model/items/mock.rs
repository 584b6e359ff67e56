//! A mock struct and the impl blocks that it has.

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Attribute, Path, Type, Visibility};

use crate::model::method::Method;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::names::unraw;
use crate::syntax::{guess, lifetimes};

/// One mock struct and everything it implements.
pub struct Mock {
    pub name: Ident,
    pub visibility: Visibility,
    /// Docs, and whatever else `mock!` was given.
    pub attributes: Vec<Attribute>,
    /// Every type parameter is bounded by `'static`.
    pub generics: FlatGenerics,
    pub impls: Vec<MockImpl>,
    /// For a trait, what `wrapping` needs to know.
    pub wrapper: Option<Wrapper>,
    /// Modules whose traits the impls name.
    pub glob_imports: Vec<Path>,
    pub is_strict: bool,
}

impl Mock {
    pub fn methods(&self) -> impl Iterator<Item = &Method> {
        self.impls.iter().flat_map(|mock_impl| &mock_impl.methods)
    }

    pub fn has_method(&self, name: &str) -> bool {
        self.methods().any(|method| method.signature.ident == name)
    }

    /// Whether one of the impls is of this std trait, in place of the impl that every mock gets.
    pub fn implements(&self, name: &str) -> bool {
        self.impls.iter().any(|mock_impl| mock_impl.implements(name))
    }
}

/// One impl block of a mock.
pub struct MockImpl {
    /// The trait's own name, which its path may not end in.
    pub trait_name: Option<String>,
    pub trait_path: Option<Path>,
    /// Macros such as `async_trait` that are still to rewrite the block.
    pub attributes: Vec<Attribute>,
    pub is_unsafe: bool,
    pub generics: FlatGenerics,
    pub self_type: Type,
    pub members: Vec<Member>,
    /// Consts that keep the trait's default in the mock, but not in a wrapper.
    pub provided_consts: Vec<(Ident, Type)>,
    pub methods: Vec<Method>,
    pub originals: Option<Originals>,
    /// Whether the handle's impl of the same trait gives what no stub does, as it does for `Display` and `Hash`.
    pub defers_to_handle: bool,
}

impl MockImpl {
    /// The mock's identity at run time.
    pub fn static_type(&self) -> Type {
        lifetimes::replaced(&self.self_type, |_| Some(lifetimes::static_lifetime()))
    }

    pub fn implements(&self, name: &str) -> bool {
        self.trait_path.as_ref().is_some_and(|path| guess::is_std_trait(path, name))
    }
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
    Ident::new(&format!("__mocky_{}", unraw(method)), Span::call_site())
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
    Verbatim(TokenStream),
}

/// What the type behind `MockX::wrapping(real)` needs to know.
pub struct Wrapper {
    pub supertraits: Vec<syn::TypeParamBound>,
}
