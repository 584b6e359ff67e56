//! Matchers that look inside text, paths and collections.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::fmt::{self, Debug};
use std::path::{Path, PathBuf};

use super::IntoMatcher;
use super::element::Elements;
use super::how::Builtin;
use super::test::Test;

/// See [`contains`].
#[derive(Clone, Copy)]
pub struct Contains<P>(P);

/// See [`starts_with`].
#[derive(Clone, Copy)]
pub struct StartsWith<P>(P);

/// See [`ends_with`].
#[derive(Clone, Copy)]
pub struct EndsWith<P>(P);

/// Matches text with a substring or `char` in it, or a slice, `Vec`, array or set with an element.
///
/// ```
/// use mocky::matchers::contains;
///
/// let post = mocky::function!(fn(text: &str, tags: &[&str]));
/// post.as_fn()("hello world", &["news", "short"]);
/// post.with(contains("world"), contains("news")).assert_once();
/// ```
pub fn contains<P>(part: P) -> Contains<P> {
    Contains(part)
}

/// Matches text, a path, a slice or a `Vec` that has this prefix.
///
/// ```
/// use mocky::matchers::starts_with;
///
/// let write = mocky::function!(fn(key: &str, bytes: &[u8]));
/// write.as_fn()("user:7", &[1, 2, 3]);
/// write.with(starts_with("user:"), starts_with([1, 2])).assert_once();
/// ```
pub fn starts_with<P>(prefix: P) -> StartsWith<P> {
    StartsWith(prefix)
}

/// Matches text, a path, a slice or a `Vec` that has this suffix.
///
/// ```
/// use mocky::matchers::ends_with;
///
/// let fetch = mocky::function!(fn(url: &str));
/// fetch.as_fn()("/users/7");
/// fetch.with(ends_with("/7")).assert_once();
/// ```
pub fn ends_with<P>(suffix: P) -> EndsWith<P> {
    EndsWith(suffix)
}

/// What can be looked for in text.
pub trait Needle: Debug + ToString {}

impl Needle for &str {}
impl Needle for String {}
impl Needle for &String {}
impl Needle for char {}

/// A needle's own copy, so that a stub can outlive a borrowed one.
struct Sought {
    text: String,
    written: String,
}

impl Debug for Sought {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written)
    }
}

macro_rules! texts {
    ($($matcher:ident $method:ident)*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<'m, P: Needle, Form> IntoMatcher<'m, String, Builtin, Form> for $matcher<P> {
            fn __into_test(self) -> Test<'m> {
                let sought = Sought { text: self.0.to_string(), written: format!("{:?}", self.0) };
                Test::compared(stringify!($method), sought, |value, sought| {
                    Some(value.downcast_ref::<String>()?.$method(&sought.text))
                })
            }
        }
    )*};
}

texts!(Contains contains StartsWith starts_with EndsWith ends_with);

macro_rules! parts {
    ($(
        $matcher:ident $name:literal for [$($generics:tt)*] $ty:ty $(where [$($bounds:tt)*])?,
        |$value:ident, $part:ident| $test:expr;
    )*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<'m, Form, $($generics)*> IntoMatcher<'m, $ty, Builtin, Form> for $matcher<P>
        where
            P: Debug + Send + Sync + 'm,
            $ty: 'static,
            $($($bounds)*)?
        {
            fn __into_test(self) -> Test<'m> {
                Test::compared($name, self.0, |value, $part| value.downcast_ref::<$ty>().map(|$value| $test))
            }
        }
    )*};
}

parts! {
    Contains "contains" for [P, E] Vec<E> where [Form: Elements<E, P>],
        |all, part| all.iter().any(|one| Form::equal(one, part));
    Contains "contains" for [P, E, const N: usize] [E; N] where [Form: Elements<E, P>],
        |all, part| all.iter().any(|one| Form::equal(one, part));
    Contains "contains" for [P, E: PartialEq<P>] VecDeque<E>, |all, part| all.iter().any(|one| one == part);
    Contains "contains" for [P, E: PartialEq<P>] BTreeSet<E>, |all, part| all.iter().any(|one| one == part);
    Contains "contains" for [P, E: PartialEq<P>, S] HashSet<E, S>, |all, part| all.iter().any(|one| one == part);
    StartsWith "starts_with" for [P: AsRef<Path>] PathBuf, |path, part| path.starts_with(part);
    EndsWith "ends_with" for [P: AsRef<Path>] PathBuf, |path, part| path.ends_with(part);
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, E, P, Item, Form> IntoMatcher<'m, Vec<E>, Builtin<Item>, Form> for StartsWith<P>
where
    E: 'static,
    Form: Elements<E, Item>,
    P: AsRef<[Item]> + Debug + Send + Sync + 'm,
{
    fn __into_test(self) -> Test<'m> {
        Test::compared("starts_with", self.0, |value, prefix| {
            let prefix = prefix.as_ref();
            let start = value.downcast_ref::<Vec<E>>()?.get(..prefix.len())?;
            Some(start.iter().zip(prefix).all(|(one, item)| Form::equal(one, item)))
        })
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, E, P, Item, Form> IntoMatcher<'m, Vec<E>, Builtin<Item>, Form> for EndsWith<P>
where
    E: 'static,
    Form: Elements<E, Item>,
    P: AsRef<[Item]> + Debug + Send + Sync + 'm,
{
    fn __into_test(self) -> Test<'m> {
        Test::compared("ends_with", self.0, |value, suffix| {
            let (all, suffix) = (value.downcast_ref::<Vec<E>>()?, suffix.as_ref());
            let end = &all[all.len().checked_sub(suffix.len())?..];
            Some(end.iter().zip(suffix).all(|(one, item)| Form::equal(one, item)))
        })
    }
}
