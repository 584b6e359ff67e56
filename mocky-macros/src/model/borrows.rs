//! A signature's lifetimes, renamed so that a closure type can bind them with `for<..>` inside the method itself.
//!
//! An answer's type must say what the result borrows from, and `for<'a>` may not shadow the method's own `'a`. So each
//! lifetime that matters gets a name of ours, elided or not:
//!
//! ```text
//! fn find<'a>(&self, key: &'a str) -> (&str, &'a str)
//! // is read as
//! fn find(&'__this self, key: &'__of_a str) -> (&'__this str, &'__of_a str)
//! ```

use syn::{Lifetime, Type, WherePredicate};

use crate::syntax::guess;
use crate::syntax::lifetimes::{self, named};
use crate::syntax::names::unraw;
use crate::syntax::search::any_part;
use crate::syntax::types::peel;

/// The renaming of one signature.
#[derive(Clone)]
pub struct Borrows {
    /// The borrow of `self`, and what the signature calls it.
    receiver: Option<Option<Lifetime>>,
    /// Without a borrowed `self`, the one input lifetime that an elided one in the result stands for.
    sole_input: Option<Option<Lifetime>>,
    /// `'b: 'a`, which `for<..>` cannot say, with `'b` treated as `'a`.
    merged: Vec<(Lifetime, Lifetime)>,
}

const PREFIX: &str = "__of_";

impl Borrows {
    pub fn new(
        receiver: Option<Option<Lifetime>>,
        inputs: &[&Type],
        output: &Type,
        predicates: &[WherePredicate],
    ) -> Self {
        let sole_input = receiver.is_none().then(|| {
            let mut positions: Vec<_> = inputs.iter().flat_map(|input| lifetimes::free(input)).collect();
            positions.dedup_by(|one, other| one.is_some() && one == other);
            (positions.len() == 1).then(|| positions.remove(0))
        });
        let mut merged = Vec::new();
        for predicate in predicates {
            let WherePredicate::Lifetime(outlives) = predicate else { continue };
            let longer = &outlives.lifetime;
            let in_output = lifetimes::names([output]);
            let can_shrink =
                |input: &&Type| guess::is_surely_covariant(input) || !lifetimes::names([*input]).contains(longer);
            if let Some(shorter) = outlives.bounds.iter().find(|shorter| in_output.contains(shorter))
                && !in_output.contains(longer)
                && receiver != Some(Some(longer.clone()))
                && inputs.iter().all(can_shrink)
            {
                merged.push((longer.clone(), shorter.clone()));
            }
        }
        Self { receiver, sole_input: sole_input.flatten(), merged }
    }

    /// The borrow of `self`, or of nothing where there is none.
    pub fn this() -> Lifetime {
        named("'__this")
    }

    /// What an elided lifetime in the result is called when no input shows one, since then an input hides it.
    pub fn hidden() -> Lifetime {
        named("'__hidden")
    }

    /// What an elided lifetime in the result stands for.
    pub fn elided(&self) -> Option<Lifetime> {
        match (&self.receiver, &self.sole_input) {
            (Some(_), _) => Some(Self::this()),
            (None, Some(Some(name))) => Some(self.rename(name)),
            (None, Some(None)) => Some(named("'__input")),
            (None, None) => None,
        }
    }

    pub fn rename(&self, name: &Lifetime) -> Lifetime {
        let name = self.merged.iter().find(|(longer, _)| longer == name).map_or(name, |(_, shorter)| shorter);
        match &self.receiver {
            Some(Some(receiver)) if receiver == name => Self::this(),
            _ => named(&format!("'{PREFIX}{}", unraw(&name.ident))),
        }
    }

    pub fn input(&self, ty: &Type) -> Type {
        let sole = self.elided().filter(|_| self.receiver.is_none());
        lifetimes::replaced(ty, |position| position.name.map(|name| self.rename(name)).or_else(|| sole.clone()))
    }

    pub fn output(&self, ty: &Type) -> Type {
        let elided = self.elided().unwrap_or_else(Self::hidden);
        lifetimes::replaced(ty, |position| Some(position.name.map_or_else(|| elided.clone(), |name| self.rename(name))))
    }

    /// The name that the signature gave a renamed lifetime, if it gave one.
    pub fn original(&self, renamed: &Lifetime) -> Option<Lifetime> {
        match renamed.ident.to_string().strip_prefix(PREFIX) {
            Some(name) => Some(named(&format!("'{name}"))),
            None if *renamed == Self::this() => self.receiver.clone().flatten(),
            None => None,
        }
    }

    /// The type as the method's body can spell it.
    pub fn in_body(&self, ty: &Type) -> Type {
        lifetimes::replaced(ty, |position| {
            Some(position.name.and_then(|name| self.original(name)).unwrap_or_else(|| named("'_")))
        })
    }
}

/// The lifetimes that these inputs pin down, which are the only ones that a closure's result may use.
///
/// One inside a projection such as `T::Item<'a>` does not count, since the projected type may not use it.
pub fn constrained<'t>(inputs: impl IntoIterator<Item = &'t Type>) -> Vec<Lifetime> {
    let is_projection = |part: &Type| {
        let Type::Path(syn::TypePath { qself, path, .. }) = peel(part) else { return false };
        let starts_with_type = path.segments.len() > 1 && guess::is_type_name(&path.segments[0].ident);
        (qself.is_some() || starts_with_type) && !lifetimes::free(part).is_empty()
    };
    lifetimes::names(inputs.into_iter().filter(|input| !any_part(input, &is_projection)))
}
