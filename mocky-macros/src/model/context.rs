//! Where a signature stands: in which impl or trait, and with which generic parameters in scope.

use syn::Type;
use syn::visit_mut::VisitMut;

use super::scope::TypeScope;
use crate::syntax::resolve::{AssociatedType, ResolveSelf};

/// What a signature is read against.
#[derive(Clone)]
pub struct SignatureContext {
    pub scope: TypeScope,
    pub self_type: Option<Type>,
    pub associated: Vec<AssociatedType>,
    pub in_trait: bool,
    pub is_spied: bool,
    /// In a spied impl of a trait that may promise `Send` futures. To prove that of a future which holds its own
    /// type, the compiler would go round in a circle.
    pub may_promise_send: bool,
}

impl SignatureContext {
    pub fn resolver(&self) -> ResolveSelf<'_> {
        ResolveSelf { self_type: self.self_type.as_ref(), associated: &self.associated }
    }

    pub fn resolve(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        self.resolver().visit_type_mut(&mut ty);
        ty
    }
}
