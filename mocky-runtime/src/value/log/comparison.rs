//! What a recorded value compares with: whatever its owned form does, and `Some("a")` for an `Option<String>`.
//!
//! A second impl for the borrowed form would overlap the first, since std may one day compare the two itself. But a
//! trait object's own bounds win over a blanket impl, as `dyn Any`'s do. So the exceptions are the supertraits of
//! [`Borrows`], and the blanket impl takes the rest:
//!
//! ```text
//! dyn Borrows: Equals<Option<String>, Option<&str>>   // a supertrait
//! dyn Borrows: Equals<u32, u32>                       // the blanket impl
//! ```

use std::borrow::Borrow;
use std::path::{Path, PathBuf};

/// A value that one recorded as `T` compares with.
#[diagnostic::on_unimplemented(
    message = "can't compare a recorded `{T}` with `{Self}`",
    note = "compare it with its owned form; for two recorded values of your own type, write `*a == *b`"
)]
#[cfg_attr(
    not(feature = "serde"),
    diagnostic::on_unimplemented(
        note = "an `Opaque` that is `Serialize` compares as JSON only with mocky's `serde` feature"
    )
)]
pub trait Comparable<T> {
    #[doc(hidden)]
    fn __equals(&self, recorded: &T) -> bool;
}

#[diagnostic::do_not_recommend]
impl<T: OwnedUnless<U>, U: ?Sized> Comparable<T> for U
where
    dyn Borrows: Equals<T, U>,
{
    fn __equals(&self, recorded: &T) -> bool {
        <dyn Borrows as Equals<T, U>>::equals(&Comparer, recorded, self)
    }
}

/// Compares a `T` with a `U`.
pub trait Equals<T, U: ?Sized> {
    /// `==`
    fn equals(&self, recorded: &T, other: &U) -> bool;
}

/// Marks the trait object that has the blanket impl.
pub trait AsksStd {}

impl<Object: AsksStd + ?Sized, T: PartialEq<U>, U: ?Sized> Equals<T, U> for Object {
    fn equals(&self, recorded: &T, other: &U) -> bool {
        recorded == other
    }
}

/// The one value of that trait object.
struct Comparer;

/// A type that no test has. The owned form would not do: with two impls, the `1` of `Some(1)` is left without a type.
pub enum Rival {}

macro_rules! borrowed_options {
    ($($owned:ty => $borrowed:ty),*) => {
        /// Each borrowed `Option` has a rival, so that it is not picked before the other side's type is known.
        pub trait Borrows:
            $(for<'a> Equals<Option<$owned>, Option<&'a $borrowed>> + Equals<Option<$owned>, Option<Rival>> +)*
        {
        }

        /// The owned forms, as the defaults that [`OwnedUnless`] gives.
        pub trait OwnedForms: $(Pair<Option<$owned>, Option<$owned>, Nothing = ()> +)* {}

        $(impl Equals<Option<$owned>, Option<&$borrowed>> for Comparer {
            fn equals(&self, recorded: &Option<$owned>, other: &Option<&$borrowed>) -> bool {
                recorded.as_ref().map(Borrow::<$borrowed>::borrow) == *other
            }
        }

        impl Equals<Option<$owned>, Option<Rival>> for Comparer {
            fn equals(&self, recorded: &Option<$owned>, _: &Option<Rival>) -> bool {
                recorded.is_none()
            }
        })*
    };
}

borrowed_options! {
    String => str, PathBuf => Path, Vec<u8> => [u8], bool => bool, char => char,
    u8 => u8, u16 => u16, u32 => u32, u64 => u64, usize => usize, i8 => i8, i16 => i16, i32 => i32, i64 => i64
}

impl Borrows for Comparer {}
impl AsksStd for dyn Borrows {}

/// Holds for any two types.
pub trait Pair<T, U: ?Sized> {
    /// `()`
    type Nothing;
}

impl<Object: ?Sized, T, U: ?Sized> Pair<T, U> for Object {
    type Nothing = ();
}

/// Holds for every type. Where `U` is still open, as for `None` or `Some(text.into())`, it makes that the owned form,
/// in the way that `matchers::conversion::inference` explains. The next trait solver does not.
pub trait OwnedUnless<U: ?Sized> {}

impl<T, U: ?Sized> OwnedUnless<U> for T where <dyn OwnedForms as Pair<T, U>>::Nothing: Copy {}
