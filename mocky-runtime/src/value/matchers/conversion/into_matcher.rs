//! What `with` accepts for one argument.

use super::copying::{Copier, Copies, CopiesSlice, Equality};
use super::form::{Borrowed, Owned, Slice};
use super::inference::DefaultFor;
use super::kind::{Equal, Local, Matching, Ready, Referenced};
use super::to_recorded::ToRecorded;
use crate::value::matchers::equality::{Shared, Unshared, equal_to, locally_equal_to};
use crate::value::matchers::erased::ErasedMatcher;
use crate::value::matchers::matcher::Matcher;

/// What `with` takes for an argument recorded as `T`: a [matcher](crate::matchers), or a value to compare with.
///
/// The compiler infers `Kind` and `Form`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot match an argument recorded as `{T}`",
    label = "expected a value of the parameter's type, or a matcher",
    note = "a plain value must be `PartialEq + Debug + Send + Sync`, and what a slice or `Option<&T>` holds `Clone` too; test any other with `when(..)`, or with `is(|value: &{T}| ..)` from `mocky::matchers`"
)]
#[cfg_attr(
    not(feature = "serde"),
    diagnostic::on_unimplemented(
        note = "an `Opaque` that is `Serialize` compares as JSON only with mocky's `serde` feature"
    )
)]
pub trait IntoMatcher<'m, T: ?Sized, Kind, Form = Owned> {
    #[doc(hidden)]
    fn __into_matcher(self) -> ErasedMatcher<'m>;
}

macro_rules! conversions {
    ($([$($generics:tt)*] $written:ty => $owned:ty, $kind:ty, $form:ty $(where [$($bounds:tt)*])?, |$value:ident| $matcher:expr;)*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<'m, $($generics)*> IntoMatcher<'m, $owned, $kind, $form> for $written $(where $($bounds)*)? {
            fn __into_matcher(self) -> ErasedMatcher<'m> {
                let $value = self;
                $matcher
            }
        }
    )*};
}

conversions! {
    [T: 'static, M: Matcher<T> + Send + Sync + 'm, Form] M => T, Matching<Ready>, Form, |matcher| ErasedMatcher::new(matcher);
    [T: Shared + Clone] &T => T, Referenced, Owned, |value| equal_to::<T, T>(value.clone());
    [T, V] V => T, Equal, Owned where [dyn Copies: Equality<'m, V, T>],
        |value| <dyn Copies as Equality<V, T>>::matcher(&Copier, value);

    [E: Shared + Clone] &Vec<E> => Vec<E>, Referenced, Slice, |all| equal_to::<Vec<E>, Vec<E>>(all.clone());
    // Both impls of `Equality` fit `&[1, 2][..]`, so it takes `PartialEq` to say which integers those are.
    ['a, E: Shared + Clone, V] V => Vec<E>, Equal, Slice
        where [Vec<E>: PartialEq<V>, &'a [E]: DefaultFor<V>, dyn CopiesSlice<E>: Equality<'m, V, Vec<E>>],
        |value| <dyn CopiesSlice<E> as Equality<V, Vec<E>>>::matcher(&Copier, value);

    [T: Shared, V: ToRecorded<T, P>, P] V => T, Equal, Borrowed<P>, |value| equal_to::<T, T>(value.owned());

    [T: Unshared] T => T, Local, Owned, |value| locally_equal_to(value);
    [T: Unshared + Clone] &T => T, Local, Owned, |value| locally_equal_to(value.clone());
    [E: Unshared + Clone, V: AsRef<[E]>] V => Vec<E>, Local, Slice, |all| locally_equal_to(all.as_ref().to_vec());
    [T: Unshared, V: ToRecorded<T, P>, P] V => T, Local, Borrowed<P>, |value| locally_equal_to(value.owned());
}
