//! Doubles of code that has no trait, and their scope.

mod classes;
mod impl_shapes;
mod impls;
mod isolated;
mod real_shapes;
mod scope;
mod spied_items;
mod spies;
mod spy_guards;
mod transparency;
mod wrapping;
