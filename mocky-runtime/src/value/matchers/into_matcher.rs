//! What `with` accepts for one argument.

use super::Matcher;
use super::equality::{Copier, Copies, CopiesSlice, Equality, Shared, equal_to};
use super::given::{Borrowed, Given, Owned, Slice};
use super::how::{Custom, Equal, Local, Referenced};
use super::inference::DefaultFor;
use super::local::{self, Unshared};
use super::test::Test;

/// What `with` takes for an argument recorded as `T`: a [matcher](crate::matchers), or a value to compare with.
///
/// The compiler infers `How` and `Form`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot match an argument recorded as `{T}`",
    label = "expected a value of the parameter's type, or a matcher",
    note = "a plain value must be `PartialEq + Debug + Send + Sync`, and what a slice or `Option<&T>` holds `Clone` too; test any other with `when(..)`, or with `is(|value: &{T}| ..)` from `mocky::matchers`"
)]
pub trait IntoMatcher<'m, T: ?Sized, How, Form = Owned> {
    #[doc(hidden)]
    fn __into_test(self) -> Test<'m>;
}

macro_rules! values {
    ($([$($generics:tt)*] $given:ty => $owned:ty, $how:ty, $form:ty $(where [$($bounds:tt)*])?, |$value:ident| $test:expr;)*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<'m, $($generics)*> IntoMatcher<'m, $owned, $how, $form> for $given $(where $($bounds)*)? {
            fn __into_test(self) -> Test<'m> {
                let $value = self;
                $test
            }
        }
    )*};
}

values! {
    [T: 'static, M: Matcher<T> + Send + Sync + 'm, Form] M => T, Custom, Form, |matcher| Test::typed(matcher);
    [T: Shared + Clone] &T => T, Referenced, Owned, |value| equal_to::<T, T>(value.clone());
    [T, V] V => T, Equal, Owned where [dyn Copies: Equality<'m, V, T>],
        |value| <dyn Copies as Equality<V, T>>::test(&Copier, value);

    [E: Shared + Clone] &Vec<E> => Vec<E>, Referenced, Slice, |all| equal_to::<Vec<E>, Vec<E>>(all.clone());
    // Both impls of `Equality` fit `&[1, 2][..]`, so neither would say which integers those are.
    ['a, E: Shared + Clone, V] V => Vec<E>, Equal, Slice
        where [Vec<E>: PartialEq<V>, &'a [E]: DefaultFor<V>, dyn CopiesSlice<E>: Equality<'m, V, Vec<E>>],
        |value| <dyn CopiesSlice<E> as Equality<V, Vec<E>>>::test(&Copier, value);

    [T: Shared, V: Given<T, P>, P] V => T, Equal, Borrowed<P>, |value| equal_to::<T, T>(value.owned());

    [T: Unshared] T => T, Local, Owned, |value| local::equal_to(value);
    [T: Unshared + Clone] &T => T, Local, Owned, |value| local::equal_to(value.clone());
    [E: Unshared + Clone, V: AsRef<[E]>] V => Vec<E>, Local, Slice, |all| local::equal_to(all.as_ref().to_vec());
    [T: Unshared, V: Given<T, P>, P] V => T, Local, Borrowed<P>, |value| local::equal_to(value.owned());
}
