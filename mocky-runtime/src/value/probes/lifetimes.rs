//! Naming a type whose path may hide a lifetime, as `Formatter` hides that of `Formatter<'_>`.
//!
//! A macro cannot see the lifetime, and most places refuse a type without it. A function pointer's result does not:
//! elision gives it the lifetime of the one parameter. So for a written `Token`, generated code says
//!
//! ```text
//! Static<fn(&()) -> *const Token>      // Token<'static>, or plain Token
//! Fill<'a, fn(&()) -> *const Token>    // Token<'a>, or plain Token
//! ```

/// Implemented by `fn(&()) -> *const T`, in which elision fills the lifetimes that `T` hides.
pub trait Filled<'a> {
    /// `T`, with each of them as `'a`.
    type Type: ?Sized;
}

// Going through `F::Output`, not `R`, is what keeps `'a` bound when a closure's signature is inferred from this.
impl<'a, F: FnOnce(&'a ()) -> R, R: Pointer> Filled<'a> for F {
    type Type = <F::Output as Pointer>::Pointee;
}

/// Lets a function pointer name an unsized type.
pub trait Pointer {
    /// That type.
    type Pointee: ?Sized;
}

impl<T: ?Sized> Pointer for *const T {
    type Pointee = T;
}

/// The type in `F` with hidden lifetimes as `'a`.
pub type Fill<'a, F> = <F as Filled<'a>>::Type;
/// The type in `F` with hidden lifetimes as `'static`.
pub type Static<F> = <F as Filled<'static>>::Type;
