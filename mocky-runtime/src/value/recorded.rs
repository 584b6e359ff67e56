//! The typed view of a logged value.

use std::any::type_name;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Deref;

use once_cell::sync::OnceCell;

use super::Value;
use super::kept::Unreadable;

/// An argument or result from the log. It derefs to its owned form `T`, and compares and prints as that does.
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
    __own: OnceCell<Box<T>>,
}

impl<T: ?Sized> Recorded<T> {
    pub(crate) fn new((value, name): (Value<'static>, &'static str)) -> Self {
        Self { __value: value, __name: name, __own: OnceCell::new() }
    }
}

impl<T: 'static> Deref for Recorded<T> {
    type Target = T;

    #[track_caller]
    fn deref(&self) -> &T {
        if let Value::Kept(kept) = &self.__value
            && let Some(value) = kept.shared().and_then(|value| value.downcast_ref())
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
            Err(why) => panic!("cannot read `{}`: {why}", self.__name),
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

impl<T: PartialEq<U> + 'static, U: ?Sized> PartialEq<U> for Recorded<T> {
    #[track_caller]
    fn eq(&self, other: &U) -> bool {
        T::eq(self, other)
    }
}

impl<T: PartialOrd<U> + 'static, U: ?Sized> PartialOrd<U> for Recorded<T> {
    #[track_caller]
    fn partial_cmp(&self, other: &U) -> Option<Ordering> {
        T::partial_cmp(self, other)
    }
}
