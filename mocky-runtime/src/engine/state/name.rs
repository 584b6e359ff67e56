//! What a report needs to know to name a recorder.

use std::sync::{Arc, Weak};

use super::double::{Double, Role};
use super::info::{Info, Method};

/// A recorder's identity, copied out from under its double's lock.
#[derive(Clone)]
pub(crate) struct Name {
    pub(crate) of: Weak<Double>,
    pub(crate) info: &'static Info,
    pub(crate) method: &'static Method,
    pub(crate) role: Role,
    /// The double is called `MockStore`, `MockClient[1]`, or what the test named it.
    pub(crate) double: String,
    pub(crate) is_given: bool,
    /// It has an index if it is an instance whose class guard is alive.
    pub(crate) instance: Option<usize>,
}

impl Double {
    /// See [`Name::double`].
    pub(crate) fn name(&self) -> String {
        self.given_name().unwrap_or_else(|| match self.membership() {
            Some(member) => {
                let class = member.class.upgrade().and_then(|class| class.given_name());
                format!("{}[{}]", class.as_deref().unwrap_or(self.info.name), member.index)
            }
            None => self.info.name.to_owned(),
        })
    }

    pub(crate) fn name_of(self: &Arc<Self>, method: usize) -> Name {
        Name {
            of: Arc::downgrade(self),
            info: self.info,
            method: &self.info.methods[method],
            role: self.role,
            double: self.name(),
            is_given: self.given_name().is_some(),
            instance: self.membership().filter(|member| member.class.strong_count() > 0).map(|member| member.index),
        }
    }
}
