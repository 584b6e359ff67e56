//! The typed view of a logged value.

use std::any::type_name;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt;
use std::net::{IpAddr, SocketAddr};
use std::ops::Deref;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use once_cell::sync::OnceCell;

use super::comparison::Comparable;
use super::snapshot::Unreadable;
use crate::value::Value;
use crate::value::matchers::conversion::to_recorded::ToRecorded;
use crate::value::probes::plan::{Both, Each};

/// An argument or result from the log. It derefs to its owned form `T`, and compares and prints as that does.
///
/// Two recorded values of one of std's types compare with each other; for any other type, write `*a == *b`. An
/// `Option` of text, bytes, a path or an integer also compares with its borrowed form, such as `Some("a")`.
///
/// A value that could not be copied still prints with `{:?}`; any other use fails with the reason.
///
/// ```
/// let save = mocky::function!(fn(key: &str));
/// save.as_fn()("ada");
///
/// let key: mocky::Recorded<String> = save.call(0).key;
/// assert_eq!(key, "ada");
/// assert_eq!(key.len(), 3);
/// ```
pub struct Recorded<T: ?Sized> {
    // An editor leaves out any field of `T` that has the name of one of these.
    __value: Value<'static>,
    __name: &'static str,
    __can_capture: bool,
    __own: OnceCell<Box<T>>,
}

/// A logged value, with what a failure to read it would say.
pub struct LoggedField {
    pub(crate) value: Value<'static>,
    pub(crate) name: &'static str,
    pub(crate) can_capture: bool,
}

impl<T: ?Sized> Recorded<T> {
    pub(crate) fn new(LoggedField { value, name, can_capture }: LoggedField) -> Self {
        Self { __value: value, __name: name, __can_capture: can_capture, __own: OnceCell::new() }
    }
}

impl<T: 'static> Deref for Recorded<T> {
    type Target = T;

    #[track_caller]
    fn deref(&self) -> &T {
        if let Value::Snapshot(snapshot) = &self.__value
            && let Some(value) = snapshot.shared().and_then(|value| value.downcast_ref())
        {
            return value;
        }
        let read = self.__own.get_or_try_init(|| {
            let mut slot = None::<T>;
            self.__value.copy_into(&mut slot)?;
            slot.map(Box::new).ok_or_else(|| Unreadable::not_ownable(type_name::<T>()))
        });
        match read {
            Ok(value) => value,
            Err(why) => panic!("cannot read `{}`: {}", self.__name, why.explained(self.__can_capture)),
        }
    }
}

impl<T: ?Sized> fmt::Debug for Recorded<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.__value.fmt(f)
    }
}

impl<T: fmt::Display + 'static> fmt::Display for Recorded<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

/// It holds wherever `T: PartialEq<U>`, and for the borrowed forms of an `Option`.
impl<T: 'static, U: Comparable<T> + ?Sized> PartialEq<U> for Recorded<T> {
    #[track_caller]
    fn eq(&self, other: &U) -> bool {
        other.__equals(self)
    }
}

impl<T: PartialOrd<U> + 'static, U: Comparable<T> + ?Sized> PartialOrd<U> for Recorded<T> {
    #[track_caller]
    fn partial_cmp(&self, other: &U) -> Option<Ordering> {
        T::partial_cmp(self, other)
    }
}

/// Lets a recorded value stand for an argument that has borrows inside.
macro_rules! to_recorded {
    ($([$($parameter:ident)*] $plan:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Clone + 'static, $($parameter),*> ToRecorded<T, $plan> for Recorded<T> {
            fn owned(&self) -> T {
                T::clone(self)
            }
        }
    )*};
}

to_recorded! {
    [P] Each<P>; [P Q] Both<P, Q>; [P] (P,); [P Q] (P, Q); [P Q R] (P, Q, R); [P Q R S] (P, Q, R, S);
}

/// One impl for every `T` would overlap `PartialEq<U>`, since a user's type may itself compare with a `Recorded`.
///
/// They are `#[inline]`, so that only those which a test uses are ever compiled.
macro_rules! compare_with_each_other {
    (@one [$($generics:tt)*] $ty:ty) => {
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> PartialEq for Recorded<$ty>
        where
            $ty: PartialEq + 'static,
        {
            #[inline]
            #[track_caller]
            fn eq(&self, other: &Self) -> bool {
                **self == **other
            }
        }

        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> PartialOrd for Recorded<$ty>
        where
            $ty: PartialOrd + 'static,
        {
            #[inline]
            #[track_caller]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                PartialOrd::partial_cmp(&**self, &**other)
            }
        }
    };
    ($($generics:tt $($ty:ty),*;)*) => {
        $($(compare_with_each_other!(@one $generics $ty);)*)*
    };
}

compare_with_each_other! {
    [] bool, char, f32, f64, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize;
    [] String, Box<str>, PathBuf, Duration, Instant, SystemTime, IpAddr, SocketAddr;
    [T] Option<T>, Vec<T>, BTreeSet<T>, (T,), *const T, *mut T;
    [T: ?Sized] Arc<T>, Rc<T>;
    [T, const N: usize] [T; N];
    [A, B] Result<A, B>, BTreeMap<A, B>, HashSet<A, B>, (A, B);
    [A, B, C] HashMap<A, B, C>, (A, B, C);
    [A, B, C, D] (A, B, C, D);
}
