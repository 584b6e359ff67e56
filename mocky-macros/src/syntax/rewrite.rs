//! Changing types in place. The rewrites that only look at types share this visitor, since each is compiled anew.

use syn::Type;
use syn::visit_mut::{self, VisitMut};

/// Hands over each outermost type, outside of bodies, expressions and patterns.
pub struct Types<'c>(pub &'c mut dyn FnMut(&mut Type));

impl VisitMut for Types<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        self.0(ty);
    }

    fn visit_block_mut(&mut self, _: &mut syn::Block) {}
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
}

/// Hands over the types directly inside `ty`.
pub fn inner_types(ty: &mut Type, change: &mut dyn FnMut(&mut Type)) {
    visit_mut::visit_type_mut(&mut Types(change), ty);
}
