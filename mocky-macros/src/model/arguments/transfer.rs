//! How an async method's arguments get to its first poll.

use syn::{Lifetime, Type};

use super::captured::captured_types;
use super::param::{ArgumentForm, Param};
use crate::model::method::Method;
use crate::model::results::asynchrony::{Asynchrony, Captures};
use crate::syntax::search::mentions;
use crate::syntax::types::peel;
use crate::syntax::{guess, lifetimes};

/// How one argument does.
#[derive(Clone, Copy, PartialEq)]
pub enum Transfer {
    /// The future may hold it, and it is plain data or a borrow of that.
    Plain,
    /// The future may hold it, but it may not be `Send`.
    Carried,
    /// A borrow of plain data, as an owned copy.
    Copied,
    /// A generic argument, as the owned value that an answer gets.
    Converted,
    /// By value, unless the compiler finds that it hides a lifetime.
    IfOwned,
    /// A shared borrow, as the log's copy if there is one.
    IfLogged,
    Impossible,
}

impl Transfer {
    /// Whether the argument gets there in every call.
    pub fn is_certain(self) -> bool {
        matches!(self, Self::Plain | Self::Carried | Self::Copied | Self::Converted)
    }
}

/// The reference that this type is, if it leads to plain data.
pub fn plain_reference(ty: &Type) -> Option<&syn::TypeReference> {
    match peel(ty) {
        Type::Reference(reference) if guess::is_plain_data(&reference.elem) => Some(reference),
        _ => None,
    }
}

impl Method {
    /// The one lifetime that the future may borrow for, if it has only one.
    pub fn captured_lifetime(&self, asynchrony: &Asynchrony) -> Option<Lifetime> {
        match &asynchrony.captures {
            Captures::Only(Some(name)) => Some(self.borrows.rename(name)),
            Captures::Only(None) => self.borrows.elided(),
            Captures::All | Captures::Nothing => None,
        }
    }

    pub fn transfers(&self, asynchrony: &Asynchrony) -> Vec<Transfer> {
        self.most_specific().params.iter().map(|param| self.transfer(param, asynchrony)).collect()
    }

    /// Whether the future of an async answer may borrow the arguments.
    pub fn holds_arguments(&self) -> bool {
        let Some(transfers) = self.asynchrony.as_ref().map(|asynchrony| self.transfers(asynchrony)) else {
            return false;
        };
        transfers.into_iter().all(Transfer::is_certain)
            && [&self.view, self.most_specific()].into_iter().all(|view| captured_types(view).is_some())
    }

    fn transfer(&self, param: &Param, asynchrony: &Asynchrony) -> Transfer {
        let view = self.most_specific();
        let captured = self.captured_lifetime(asynchrony);
        let ty = &param.answer_ty;
        let borrows = lifetimes::free(&param.answer_ty);
        let is_itself = matches!(param.form, ArgumentForm::Direct | ArgumentForm::Into { is_cloned: false });
        let fits = matches!(asynchrony.captures, Captures::All)
            || param.outlives.iter().any(|own| own.ident == "static" || Some(own) == captured.as_ref())
            || (is_itself
                && view.scope.hides_no_lifetime(ty)
                && borrows.iter().all(|name| name.is_some() && *name == captured));
        if fits {
            let is_plain = is_itself && (guess::is_plain_data(ty) || plain_reference(ty).is_some());
            return if is_plain { Transfer::Plain } else { Transfer::Carried };
        }
        let in_result = lifetimes::names([&view.output.ty]);
        let is_in_result = borrows.iter().flatten().any(|name| in_result.contains(name));
        match (param.form.of_each(), peel(ty)) {
            (ArgumentForm::AsRef { is_owned: true, .. } | ArgumentForm::Text, _) => Transfer::Converted,
            _ if !is_itself || is_in_result || mentions(ty, &self.anonymous_names()) => Transfer::Impossible,
            _ if borrows.is_empty() => Transfer::IfOwned,
            (_, Type::Reference(reference)) if reference.mutability.is_none() && borrows.len() == 1 => {
                match peel(&reference.elem) {
                    target if guess::is_plain_data(target) => Transfer::Copied,
                    Type::TraitObject(_) => Transfer::Impossible,
                    _ => Transfer::IfLogged,
                }
            }
            _ => Transfer::Impossible,
        }
    }
}
