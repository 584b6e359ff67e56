//! A matcher with its argument type erased.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

use super::Matcher;
use crate::value::Value;
use crate::value::log::fingerprint;
use crate::value::log::snapshot::Unreadable;
use crate::value::text;

/// One argument's matcher.
pub struct Test<'m> {
    /// `None` is `any()`, which never reads the value.
    check: Option<Box<dyn Check + 'm>>,
    /// For plain equality between two values of one type, its name.
    compared: Option<&'static str>,
}

pub(crate) trait Check: Send + Sync {
    fn check(&self, value: &dyn Any) -> bool;
    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// The one value that passes, for a diff.
    fn expected(&self) -> Option<&dyn fmt::Debug> {
        None
    }
}

struct Typed<T, M>(M, PhantomData<fn(&T)>);

impl<T: 'static, M: Matcher<T> + Send + Sync> Check for Typed<T, M> {
    fn check(&self, value: &dyn Any) -> bool {
        value.downcast_ref().is_some_and(|value| self.0.matches(value))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe(f)
    }
}

/// A value to compare with, under a name such as `contains`, or none for plain equality.
struct Compared<V> {
    name: &'static str,
    operand: V,
    compare: fn(&dyn Any, &V) -> Option<bool>,
}

impl<V: fmt::Debug + Send + Sync> Check for Compared<V> {
    fn check(&self, value: &dyn Any) -> bool {
        matches!((self.compare)(value, &self.operand), Some(true))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe_comparison(self.name, &self.operand, f)
    }

    fn expected(&self) -> Option<&dyn fmt::Debug> {
        if self.name.is_empty() { Some(&self.operand) } else { None }
    }
}

fn describe_comparison(name: &str, operand: &dyn fmt::Debug, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match name {
        "" => operand.fmt(f),
        name => f.debug_tuple(name).field(operand).finish(),
    }
}

impl<'m> Test<'m> {
    pub(crate) const ANY: Self = Self { check: None, compared: None };

    pub(crate) fn new(check: impl Check + 'm) -> Self {
        Self { check: Some(Box::new(check)), compared: None }
    }

    pub(crate) fn typed<T: 'static>(matcher: impl Matcher<T> + Send + Sync + 'm) -> Self {
        Self::new(Typed(matcher, PhantomData))
    }

    pub(crate) fn compared<V>(name: &'static str, operand: V, compare: fn(&dyn Any, &V) -> Option<bool>) -> Self
    where
        V: fmt::Debug + Send + Sync + 'm,
    {
        Self { check: Some(Box::new(Compared { name, operand, compare })), compared: None }
    }

    /// Notes the types on the two sides of an `==`.
    pub(super) fn between(self, argument: &'static str, operand: &'static str) -> Self {
        Self { compared: (argument == operand).then_some(argument), ..self }
    }

    /// That of every value it accepts, if they all have one.
    pub(crate) fn fingerprint(&self) -> Option<u64> {
        self.compared.filter(|name| fingerprint::is_plain(name)).and(self.expected()).map(fingerprint::of)
    }

    pub(crate) fn is_any(&self) -> bool {
        self.check.is_none()
    }

    #[inline(always)]
    pub(crate) fn check(&self, value: &dyn Any) -> bool {
        match &self.check {
            Some(check) => check.check(value),
            None => true,
        }
    }

    #[inline(always)]
    pub(crate) fn accepts(&self, value: &Value<'_>) -> Result<bool, Unreadable> {
        let Some(check) = &self.check else { return Ok(true) };
        let mut passes = true;
        value.inspect(&mut |value| passes = check.check(value))?;
        Ok(passes)
    }

    pub(crate) fn expected(&self) -> Option<&dyn fmt::Debug> {
        self.check.as_ref()?.expected()
    }

    pub(crate) fn summary(&self) -> String {
        text::inline(format_args!("{self:?}"))
    }
}

impl fmt::Debug for Test<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.check {
            Some(check) => check.describe(f),
            None => f.write_str("any()"),
        }
    }
}
