//! A mock, and the syntax that declares it.

use syn::{Item, ItemForeignMod, ItemImpl, ItemMod, Macro};

use super::declaration::{Declaration, Options};
use super::method::Method;
use crate::source::attributes::Applied;
use crate::source::syntax::span;
use crate::source::{Place, Span};
use crate::survey::names::MockId;

pub struct Mock {
    pub id: MockId,
    pub name: String,
    pub place: Place,
    pub type_parameters: usize,
    pub methods: Vec<Method>,
    pub origin: Origin,
    /// The `Clone`, `Debug` and `Default` that were written for it by hand.
    pub handwritten: Vec<(Place, ItemImpl)>,
}

pub enum Origin {
    /// `#[automock]` on a trait or an impl, once for each condition.
    Attribute {
        attributes: Vec<(Applied, Options)>,
        item: Box<Item>,
    },
    Macro {
        call: Macro,
        declaration: Box<Declaration>,
    },
    /// `#[automock]` on a module. If tests never reach its real functions, spies can take their place.
    Module {
        attribute: Applied,
        module: Box<ItemMod>,
        is_replaceable: bool,
    },
    /// `#[automock(mod name;)]` on an extern block.
    Extern {
        attribute: Applied,
        block: Box<ItemForeignMod>,
    },
}

impl Mock {
    pub fn method(&self, name: &str) -> Option<&Method> {
        self.methods.iter().find(|method| method.name == name)
    }

    /// Whether mockall makes a module of this name for it: `__mock_MockX`, `__mock_MockX_Trait` or `mock_m`.
    pub fn generates(&self, module: &str) -> bool {
        let rest = module.strip_prefix("__mock_").unwrap_or(module).strip_prefix(&self.name);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('_'))
    }

    /// The item or the macro call that declares it.
    pub fn span(&self) -> Span {
        match &self.origin {
            Origin::Attribute { item, .. } => span(item),
            Origin::Macro { call, .. } => span(call),
            Origin::Module { module, .. } => span(module),
            Origin::Extern { block, .. } => span(block),
        }
    }

    /// Whether it stands for free functions, and so becomes spies.
    pub fn is_module(&self) -> bool {
        matches!(self.origin, Origin::Module { .. } | Origin::Extern { .. })
    }

    /// The name of the real module, if spies on that take this one's place.
    pub fn replaced_module(&self) -> Option<&syn::Ident> {
        if let Origin::Module { module, is_replaceable: true, .. } = &self.origin { Some(&module.ident) } else { None }
    }
}
