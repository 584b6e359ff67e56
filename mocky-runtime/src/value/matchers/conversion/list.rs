//! Several values or matchers for one type.

use super::inference::Hint;
use super::into_matcher::IntoMatcher;
use crate::value::arity::for_each_arity;
use crate::value::matchers::erased::ErasedMatcher;

/// A tuple, array or `Vec` of what `with` takes for a `T`, or a reference to a list whose items can be cloned.
pub trait IntoMatchers<'m, T: ?Sized, Kinds, Form> {
    /// Converts each.
    fn into_matchers(self) -> Vec<ErasedMatcher<'m>>;
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty, |$this:ident| $items:expr;)*) => {$(
        impl<'m, T: ?Sized, Kind, Form, $($generics)*> IntoMatchers<'m, T, Kind, Form> for $list
        where
            M: IntoMatcher<'m, T, Kind, Form> + Hint<T>,
        {
            fn into_matchers(self) -> Vec<ErasedMatcher<'m>> {
                let $this = self;
                $items.map(M::__into_matcher).collect()
            }
        }
    )*};
}

lists! {
    [M] Vec<M>, |list| list.into_iter();
    [M, const N: usize] [M; N], |list| list.into_iter();
    [M: Clone] &Vec<M>, |list| list.iter().cloned();
    [M: Clone] &[M], |list| list.iter().cloned();
    [M: Clone, const N: usize] &[M; N], |list| list.iter().cloned();
}

macro_rules! tuples {
    ($(($_param:ident $matcher:ident $name:ident $kind:ident))*) => {
        impl<'m, T: ?Sized, Form, $($kind, $matcher),*> IntoMatchers<'m, T, ($($kind,)*), Form> for ($($matcher,)*)
        where
            $($matcher: IntoMatcher<'m, T, $kind, Form> + Hint<T>,)*
        {
            fn into_matchers(self) -> Vec<ErasedMatcher<'m>> {
                let ($($name,)*) = self;
                vec![$($name.__into_matcher()),*]
            }
        }
    };
}

for_each_arity!(tuples);
