//! Matchers for how text, a path or a list starts or ends, and for what text contains.

use std::borrow::Cow;
use std::fmt::{self, Debug};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::conversion::form::{ContainerForm, EqualsElement};
use super::conversion::into_matcher::IntoMatcher;
use super::conversion::kind::Matching;
use super::erased::ErasedMatcher;
use super::matcher::Matcher;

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

/// See [`starts_with`].
#[derive(Clone, Copy)]
pub struct StartsWith<P>(P);

/// See [`ends_with`].
#[derive(Clone, Copy)]
pub struct EndsWith<P>(P);

#[derive(Clone, Copy)]
pub(super) enum Side {
    Start,
    End,
}

impl Side {
    fn matcher_name(self) -> &'static str {
        match self {
            Self::Start => "starts_with",
            Self::End => "ends_with",
        }
    }
}

/// The types that are searched as text.
pub trait Text: AsRef<str> + 'static {}

impl Text for String {}
impl Text for &'static str {}
impl Text for Box<str> {}
impl Text for Rc<str> {}
impl Text for Arc<str> {}
impl Text for Cow<'static, str> {}

/// What can be looked for in text.
pub trait Needle: Debug + ToString {}

impl Needle for &str {}
impl Needle for String {}
impl Needle for &String {}
impl Needle for char {}

/// It has its own copy of the needle, so that a stub can outlive a borrowed one.
pub(super) struct HasText {
    /// `None` for anywhere.
    side: Option<Side>,
    needle: String,
    /// The needle as the test wrote it, which may be a `char`.
    written: String,
}

impl HasText {
    pub(super) fn new(side: Option<Side>, needle: &impl Needle) -> Self {
        Self { side, needle: needle.to_string(), written: format!("{needle:?}") }
    }
}

impl<T: AsRef<str>> Matcher<T> for HasText {
    fn matches(&self, value: &T) -> bool {
        let text = value.as_ref();
        match self.side {
            Some(Side::Start) => text.starts_with(&self.needle),
            Some(Side::End) => text.ends_with(&self.needle),
            None => text.contains(&self.needle),
        }
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.side.map_or("contains", Side::matcher_name), self.written)
    }
}

struct HasComponents<P>(Side, P);

impl<P: AsRef<Path> + Debug> Matcher<PathBuf> for HasComponents<P> {
    fn matches(&self, path: &PathBuf) -> bool {
        match self.0 {
            Side::Start => path.starts_with(&self.1),
            Side::End => path.ends_with(&self.1),
        }
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({:?})", self.0.matcher_name(), self.1)
    }
}

struct HasRun<P, E, Item> {
    side: Side,
    run: P,
    equal: fn(&E, &Item) -> bool,
}

impl<P: AsRef<[Item]> + Debug, E, Item> Matcher<Vec<E>> for HasRun<P, E, Item> {
    fn matches(&self, list: &Vec<E>) -> bool {
        let run = self.run.as_ref();
        let Some(spare) = list.len().checked_sub(run.len()) else { return false };
        let start = match self.side {
            Side::Start => 0,
            Side::End => spare,
        };
        list[start..].iter().zip(run).all(|(element, item)| (self.equal)(element, item))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({:?})", self.side.matcher_name(), self.run)
    }
}

/// The kind of a matcher that searches text.
pub struct InText;
/// The kind of one that searches a path.
pub struct InPath;

macro_rules! conversions {
    ($($written:ident $side:expr;)*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<'m, T: Text, P: Needle, Form> IntoMatcher<'m, T, Matching<InText>, Form> for $written<P> {
            fn __into_matcher(self) -> ErasedMatcher<'m> {
                ErasedMatcher::new::<T>(HasText::new(Some($side), &self.0))
            }
        }

        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<'m, P, Form> IntoMatcher<'m, PathBuf, Matching<InPath>, Form> for $written<P>
        where
            P: AsRef<Path> + Debug + Send + Sync + 'm,
        {
            fn __into_matcher(self) -> ErasedMatcher<'m> {
                ErasedMatcher::new(HasComponents($side, self.0))
            }
        }

        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<'m, E: 'static, P, Item: 'm, Form> IntoMatcher<'m, Vec<E>, Matching<(Item,)>, Form> for $written<P>
        where
            P: AsRef<[Item]> + Debug + Send + Sync + 'm,
            Form: ContainerForm<Element: EqualsElement<E, Item>>,
        {
            fn __into_matcher(self) -> ErasedMatcher<'m> {
                ErasedMatcher::new(HasRun { side: $side, run: self.0, equal: Form::Element::equal })
            }
        }
    )*};
}

conversions! {
    StartsWith Side::Start;
    EndsWith Side::End;
}
