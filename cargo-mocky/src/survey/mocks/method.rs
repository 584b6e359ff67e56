//! A mocked method, in the respects in which mockall and mocky treat it differently.

use heck::ToSnakeCase;
use syn::{Meta, ReceiverKind, Signature, Type};

use crate::source::Span;
use crate::source::attributes::Applied;
use crate::source::syntax::mentions;

#[derive(Clone)]
pub struct Method {
    /// As in `expect_name`.
    pub name: String,
    /// As in `mock.name`, with any `r#`.
    pub field: String,
    pub receiver: Receiver,
    pub params: Vec<Param>,
    pub output: Output,
    /// The type of the answer, after any `.await`. It is unknown where several mocks could be meant.
    pub result: Option<Type>,
    /// For each argument of mockall's turbofish, whether `of` takes it too.
    pub type_arguments: Vec<bool>,
    /// The type parameters that are `'static` only through a supertrait, where mocky cannot see it.
    pub implicitly_static: Vec<(Span, &'static str)>,
    /// The bounds through which mocky shows an argument, where mockall gave its type.
    pub shown_through: Vec<Span>,
    /// The method as it is once those bounds are written as raw identifiers, which mocky takes for any other trait.
    pub with_raw_bounds: Option<Box<Method>>,
    /// Its `#[cfg]`, and that of its impl.
    pub conditions: Vec<Meta>,
    /// The mock's type arguments, if it has this method once for each of several.
    pub instance: Option<String>,
    /// Where its declaration starts, after any attributes.
    pub start: usize,
    pub concretize: Option<Applied>,
    /// A result `impl Trait` that mockall boxes, though mocky cannot know that the box has the trait.
    pub boxed_result: Option<Span>,
    /// Whether its result is a boxed future that need not be `Send`.
    pub has_local_future: bool,
    pub is_provided: bool,
    /// Whether it has type parameters, or its mock's are in its signature.
    pub is_generic: bool,
    /// Whether the log's copy of an argument could keep something alive.
    pub takes_shared_owner: bool,
    /// The same for its copy of the result.
    pub returns_shared_owner: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    None,
    /// `&mut self`.
    Mutable,
    Other,
}

#[derive(Clone)]
pub struct Param {
    pub name: Option<String>,
    pub passing: Passing,
    /// Its type, as written.
    pub text: String,
    /// The same without an outer `&`, and owned: `Vec<u8>` for `&[u8]`.
    pub owned: String,
    /// Whether it has no lifetime or trait object in it, apart from an outer `&`.
    pub is_plain: bool,
    /// The argument of `of` that is its whole type, apart from an outer `&`.
    pub type_argument: Option<usize>,
    /// The type that a closure gets, if that is the target of a bound.
    pub shown_as: Option<String>,
    /// Whether mockall lent it mutably, where mocky gives a box.
    pub needs_mut: bool,
}

/// What mocky's closures are given for a parameter.
#[derive(Clone, PartialEq)]
pub enum Passing {
    Value,
    Shared,
    Mutable,
    /// The target of a bound such as `Into<X>`, or text. For `AsRef`, the method that now does what `as_ref` did.
    Converted(Option<&'static str>),
    /// A trait object, which only an answer is given.
    Boxed,
    /// A trait object under `concrete`, or a list of those. An answer gets one that is passed by value in a box.
    Object {
        is_boxed: bool,
    },
    Opaque,
}

#[derive(Clone, PartialEq)]
pub enum Output {
    Value,
    /// A borrow of a value that the mock owns, with that value's type.
    Borrowed {
        owned: String,
        is_mutable: bool,
        is_boxed: bool,
    },
    /// mockall's answers give a boxed future, and mocky's give its output.
    Future,
}

impl Receiver {
    pub fn of(signature: &Signature) -> Self {
        match signature.receiver().map(|receiver| &receiver.kind) {
            None => Self::None,
            Some(ReceiverKind::Reference(_, _, Some(_))) => Self::Mutable,
            Some(ReceiverKind::Typed(_, ty)) if mentions(ty, &["mut"]) => Self::Mutable,
            Some(_) => Self::Other,
        }
    }
}

impl Method {
    /// The method in the impl for some type arguments, where it needs a recorder of its own.
    pub fn for_instance(self, arguments: &str) -> Self {
        Self {
            field: format!("{}_{}", self.name, arguments.to_snake_case()),
            instance: Some(arguments.to_owned()),
            with_raw_bounds: self.with_raw_bounds.map(|raw| Box::new(raw.for_instance(arguments))),
            ..self
        }
    }

    /// What holds for all of several methods with one name, if one translation fits them all.
    pub fn common<'m>(mut methods: impl Iterator<Item = &'m Self>) -> Option<Self> {
        let first = methods.next()?.clone();
        methods.try_fold(first, |mut common, other| {
            let passing = |method: &Self| method.params.iter().map(|param| param.passing.clone()).collect::<Vec<_>>();
            let is_alike = passing(&common) == passing(other)
                && common.instance == other.instance
                && (&common.output, &common.type_arguments) == (&other.output, &other.type_arguments);
            let spelling = |method: &Self| quote::ToTokens::to_token_stream(&method.result).to_string();
            if spelling(&common) != spelling(other) {
                common.result = None;
            }
            common.params.iter_mut().zip(&other.params).for_each(|(own, other)| own.is_plain &= other.is_plain);
            common.has_local_future |= other.has_local_future;
            common.is_provided |= other.is_provided;
            common.is_generic |= other.is_generic;
            common.takes_shared_owner |= other.takes_shared_owner;
            common.returns_shared_owner |= other.returns_shared_owner;
            is_alike.then_some(common)
        })
    }
}
