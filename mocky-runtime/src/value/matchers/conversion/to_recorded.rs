//! Values with borrows inside, such as `Some("a")`, which std does not compare with the log's `Option<String>`.
//!
//! The plan by which the log owns the argument also says where its borrows are. A test may write each of them borrowed
//! or owned, and the whole is copied into the log's form.

use std::borrow::Cow;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::inference::DefaultFor;
use crate::value::probes::plan::{Behind, Both, Each, Leaf, Shown};

/// A way to write an argument that has borrows inside and is recorded as `T`: each may be borrowed or owned.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be compared with an argument recorded as `{T}`",
    note = "write the value that the method takes, or its owned form"
)]
pub trait ToRecorded<T, Plan> {
    /// A copy in the log's form.
    #[doc(hidden)]
    fn owned(&self) -> T;
}

macro_rules! spellings {
    ($([$($generics:tt)*] $written:ty => $owned:ty, $plan:ty $(where [$($bounds:tt)*])?, |$value:ident| $copy:expr;)*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ToRecorded<$owned, $plan> for $written $(where $($bounds)*)? {
            fn owned(&self) -> $owned {
                let $value = self;
                $copy
            }
        }
    )*};
}

spellings! {
    [T: Clone] T => T, Leaf, |value| value.clone();
    [T: Clone] T => T, Behind<Leaf>, |value| value.clone();
    [T: Clone] &T => T, Behind<Leaf>, |value| T::clone(value);
    [T: Clone] &mut T => T, Behind<Leaf>, |value| T::clone(value);
    [] &str => String, Behind<Leaf>, |text| String::from(*text);
    [] &&str => String, Behind<Leaf>, |text| String::from(**text);
    [] Cow<'_, str> => String, Behind<Leaf>, |text| text.to_string();
    [] &str => PathBuf, Behind<Leaf>, |text| text.into();
    [] &Path => PathBuf, Behind<Leaf>, |path| path.into();
    [] &OsStr => OsString, Behind<Leaf>, |text| text.into();
    [] &CStr => CString, Behind<Leaf>, |text| CString::from(*text);
    [] String => String, Behind<Shown>, |text| text.clone();
    [D: Display + ?Sized] &D => String, Behind<Shown>, |shown| shown.to_string();

    [V: ToRecorded<T, Behind<P>>, T, P] V => T, Behind<Behind<P>>, |value| value.owned();
    [V: ToRecorded<T, Each<P>>, T, P] V => T, Behind<Each<P>>, |value| value.owned();
    [V: ToRecorded<T, Both<P, Q>>, T, P, Q] V => T, Behind<Both<P, Q>>, |value| value.owned();
    [V: ToRecorded<T, Each<P>> + ?Sized, T, P] &V => T, Each<P>, |value| V::owned(value);
    [V: ToRecorded<T, Each<P>> + ?Sized, T, P] &mut V => T, Each<P>, |value| V::owned(value);
    [V: ToRecorded<T, Both<P, Q>>, T, P, Q] &V => T, Both<P, Q>, |value| V::owned(value);

    [V: ToRecorded<T, P>, T, P] Option<V> => Option<T>, Each<P> where [T: DefaultFor<V>],
        |option| option.as_ref().map(V::owned);
    [V: ToRecorded<T, P>, T, P] [V] => Vec<T>, Each<P>, |all| all.iter().map(V::owned).collect();
    [V: ToRecorded<T, P>, T, P] Vec<V> => Vec<T>, Each<P> where [T: DefaultFor<V>],
        |all| all.iter().map(V::owned).collect();
    [V: ToRecorded<T, P>, T, P, const N: usize] [V; N] => Vec<T>, Each<P> where [T: DefaultFor<V>],
        |all| all.iter().map(V::owned).collect();
    [V: ToRecorded<T, P>, T, P, const N: usize] [V; N] => [T; N], Each<P> where [T: DefaultFor<V>],
        |all| all.each_ref().map(V::owned);
    [V: ToRecorded<T, P>, W: ToRecorded<E, Q>, T, E, P, Q] Result<V, W> => Result<T, E>, Both<P, Q>
        where [T: DefaultFor<V>, E: DefaultFor<W>],
        |result| result.as_ref().map(V::owned).map_err(W::owned);
}

macro_rules! tuples {
    ($(($($index:tt $written:ident $owned:ident $plan:ident),+))*) => {$(
        spellings! {
            [$($written: ToRecorded<$owned, $plan>, $owned, $plan),+] ($($written,)+) => ($($owned,)+), ($($plan,)+)
                where [$($owned: DefaultFor<$written>),+],
                |tuple| ($(tuple.$index.owned(),)+);
            [V: ToRecorded<T, ($($plan,)+)>, T, $($plan),+] &V => T, ($($plan,)+), |value| V::owned(value);
            [V: ToRecorded<T, ($($plan,)+)>, T, $($plan),+] V => T, Behind<($($plan,)+)>, |value| value.owned();
        }
    )*};
}

tuples! {
    (0 V0 T0 P0)
    (0 V0 T0 P0, 1 V1 T1 P1)
    (0 V0 T0 P0, 1 V1 T1 P1, 2 V2 T2 P2)
    (0 V0 T0 P0, 1 V1 T1 P1, 2 V2 T2 P2, 3 V3 T3 P3)
}
