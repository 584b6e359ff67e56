//! Ties a field's matcher to the field's type, and finds out whether a failure can print that.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::marker::PhantomData;

use super::pattern::{Field, FieldValue, Fields};
use crate::value::matchers::conversion::inference::Hint;
use crate::value::matchers::conversion::into_matcher::IntoMatcher;
use crate::value::matchers::logic::Anything;
use crate::value::probes::ladder::ladder;

/// Stands for the type `T` of a field that is matched by an `M`. The compiler learns `T` later, from the pattern.
pub struct FieldType<T, M>(PhantomData<fn(T, M)>);

/// Converts what the test wrote for one field.
pub fn field<'m, T, Kind, M>(name: Option<&'static str>, matcher: M) -> (Field<'m>, FieldType<T, M>)
where
    M: IntoMatcher<'m, T, Kind> + Hint<T>,
{
    (Field { name, matcher: matcher.__into_matcher() }, FieldType(PhantomData))
}

impl<T, M> FieldType<T, M> {
    /// Starts the probe for a way to print the field.
    pub fn probe_field(&self, _: &T) -> PrintField<T, M> {
        PrintField::IT
    }

    /// The same, where the matcher is `_` or a macro such as a nested `fields!`.
    ///
    /// A probe takes a type that is still unknown to be `Debug`, and that of a generic struct's field often is unknown.
    /// So this asks the matcher first: a nested pattern names its type, and `_` never fails.
    pub fn probe_matcher(&self, _: &T) -> PrintNested<T, M> {
        PrintNested::IT
    }
}

ladder!(<T, M> PrintNested HideByMatcher PrintField HideField);

impl<T: Borrow<S> + 'static, S: Debug + 'static> PrintNested<T, Fields<'_, S>> {
    /// Prints what the nested pattern is about.
    pub fn view<'v>(&self, value: &'v T) -> FieldValue<'v> {
        FieldValue { value, shown: Some(value.borrow()) }
    }
}

impl<T: 'static, S> HideByMatcher<T, Fields<'_, S>> {
    /// Prints nothing.
    pub fn view<'v>(&self, value: &'v T) -> FieldValue<'v> {
        FieldValue { value, shown: None }
    }
}

impl<T: 'static> HideByMatcher<T, Anything> {
    /// Prints nothing.
    pub fn view<'v>(&self, value: &'v T) -> FieldValue<'v> {
        FieldValue { value, shown: None }
    }
}

impl<T: Debug + 'static, M> PrintField<T, M> {
    /// Prints the field.
    pub fn view<'v>(&self, value: &'v T) -> FieldValue<'v> {
        FieldValue { value, shown: Some(value) }
    }
}

impl<T: 'static, M> HideField<T, M> {
    /// Prints nothing.
    pub fn view<'v>(&self, value: &'v T) -> FieldValue<'v> {
        FieldValue { value, shown: None }
    }
}
