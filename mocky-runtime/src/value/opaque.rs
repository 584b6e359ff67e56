//! The stand-in for values of a type that a test cannot name.

use std::any::{Any, type_name};
use std::cell::RefCell;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::Value;
use super::erased::fill;
use super::ladder::ladder;

/// Stands in for a type parameter that has no `'static` bound, and so no identity at run time.
///
/// As an argument it prints the value's `Debug` text, or else its type. As a result it says how to make the value
/// through one of the parameter's bounds. An answer may also hand back an argument, or what a callback returned.
///
/// ```
/// use mocky::{Opaque, mocky};
///
/// #[mocky]
/// trait Settings {
///     fn get<T: std::str::FromStr>(&self, key: &str) -> Option<T>;
///     fn retry<T>(&self, work: impl FnOnce() -> T) -> T;
/// }
///
/// let settings = MockSettings::new();
/// settings.get.returns(Some(Opaque::parsed("8080")));
/// settings.retry.answers(|work| work());
/// assert_eq!(settings.get::<u16>("port"), Some(8080));
/// assert_eq!(settings.retry(|| "done"), "done");
/// ```
#[derive(Clone, Default)]
pub struct Opaque(Recipe);

#[derive(Clone, Default)]
enum Recipe {
    #[default]
    Default,
    Parsed(String),
    #[cfg(feature = "serde")]
    Json(String),
    Converted(Arc<Conversion>),
    Argument(Value<'static>, Option<Ticket>),
}

type Conversion = dyn Fn(&mut dyn Any) + Send + Sync;

/// Where a [`Pool`] put the real value.
#[derive(Clone, Copy)]
struct Ticket {
    pool: usize,
    index: usize,
}

impl Opaque {
    /// The stand-in for an argument, which prints as `logged` does.
    pub(crate) fn argument(logged: Value<'static>) -> Self {
        Self(Recipe::Argument(logged, None))
    }

    /// Makes the result with its `FromStr` bound.
    ///
    /// ```
    /// # #[mocky::mocky] trait Env { fn var<T: std::str::FromStr>(&self) -> T; }
    /// # let env = MockEnv::new();
    /// env.var.returns(mocky::Opaque::parsed("true"));
    /// assert!(env.var::<bool>());
    /// ```
    pub fn parsed(text: impl Into<String>) -> Self {
        Self(Recipe::Parsed(text.into()))
    }

    /// Makes the result with its `From<V>` bound.
    ///
    /// ```
    /// # #[mocky::mocky] trait Sensor { fn read<T: From<u8>>(&self) -> T; }
    /// # let sensor = MockSensor::new();
    /// sensor.read.returns(mocky::Opaque::converted(7_u8));
    /// assert_eq!(sensor.read::<f64>(), 7.0);
    /// ```
    pub fn converted<V: Clone + Send + Sync + 'static>(value: V) -> Self {
        Self(Recipe::Converted(Arc::new(move |slot| fill(slot, value.clone()))))
    }

    /// Makes the result with its `DeserializeOwned` bound. Needs the `serde` feature.
    ///
    /// ```
    /// # use serde_core as serde;
    /// # #[mocky::mocky] trait Api { fn get<T: serde::de::DeserializeOwned>(&self) -> T; }
    /// # let api = MockApi::new();
    /// api.get.returns(mocky::Opaque::json("[1, 2]"));
    /// assert_eq!(api.get::<Vec<u8>>(), [1, 2]);
    /// ```
    #[cfg(feature = "serde")]
    pub fn json(text: impl Into<String>) -> Self {
        Self(Recipe::Json(text.into()))
    }
}

impl fmt::Debug for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Recipe::Default => f.write_str("Opaque::default()"),
            Recipe::Parsed(text) => write!(f, "Opaque::parsed({text:?})"),
            #[cfg(feature = "serde")]
            Recipe::Json(text) => write!(f, "Opaque::json({text:?})"),
            Recipe::Converted(_) => f.write_str("Opaque::converted(..)"),
            Recipe::Argument(shown, _) => shown.fmt(f),
        }
    }
}

/// Holds, during one call, the real values whose stand-ins an answer may return.
pub struct Pool<T>(RefCell<Vec<Option<T>>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T> Pool<T> {
    /// Swaps a value for its stand-in.
    pub fn put(&self, value: T, shown: Option<&Opaque>) -> Opaque {
        let mut values = self.0.borrow_mut();
        values.push(Some(value));
        let shown = match shown {
            Some(Opaque(Recipe::Argument(shown, _))) => shown.clone(),
            _ => Value::unseen(type_name::<T>()),
        };
        Opaque(Recipe::Argument(shown, Some(Ticket { pool: self.address(), index: values.len() - 1 })))
    }

    /// Swaps a stand-in for its value.
    pub fn redeem(&self, recipe: &Opaque) -> Made<T> {
        match recipe.0 {
            Recipe::Argument(_, Some(Ticket { pool, index })) if pool == self.address() => {
                Made(self.0.borrow_mut().get_mut(index).and_then(Option::take).map(Ok))
            }
            _ => Made(None),
        }
    }

    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

/// The outcome of trying each way to make a `T`: nothing where the recipe is for another way.
pub struct Made<T>(Option<Result<T, String>>);

impl<T> Made<T> {
    /// No way tried yet.
    pub const NOTHING: Self = Self(None);

    /// Falls back on another way.
    pub fn or(self, other: Self) -> Self {
        Self(self.0.or(other.0))
    }

    /// Tries a `From<V>` bound.
    pub fn converted<V: 'static>(recipe: &Opaque) -> Self
    where
        T: From<V>,
    {
        let mut slot = None::<V>;
        if let Recipe::Converted(write) = &recipe.0 {
            write(&mut slot);
        }
        Self(slot.map(|value| Ok(value.into())))
    }

    /// The value, or why there is none.
    pub(crate) fn finish(self, recipe: &Opaque) -> Result<T, String> {
        self.0.unwrap_or_else(|| {
            Err(format!(
                "cannot make a `{}` from {recipe:?}: the type parameter has no `'static` bound, so an answer must be one \
                 of the call's own arguments, or go through a bound that the method declares: `Opaque::default()` for \
                 `Default`, `Opaque::parsed` for `FromStr`, `Opaque::converted` with exactly a `V` for `From<V>`, or \
                 `Opaque::json` for `DeserializeOwned`. Or add `'static` and use `of::<T>()`",
                type_name::<T>()
            ))
        })
    }
}

ladder!(<T> ByDefault NotByDefault);
ladder!(<T> ByParsing ByParsingBoxed NotByParsing);
ladder!(<T> ByJson NotByJson);

impl<T: Default> ByDefault<T> {
    /// Tries the `Default` bound.
    pub fn make(&self, recipe: &Opaque) -> Made<T> {
        Made(matches!(recipe.0, Recipe::Default).then(|| Ok(T::default())))
    }
}

impl<T: FromStr> ByParsing<T> {
    /// Tries the `FromStr` bound.
    pub fn make(&self, recipe: &Opaque) -> Made<T> {
        let Recipe::Parsed(text) = &recipe.0 else { return Made(None) };
        Made(Some(text.parse().map_err(|_| format!("cannot parse {text:?} as `{}`", type_name::<T>()))))
    }
}

impl<T: FromStr> ByParsingBoxed<Box<T>> {
    /// Tries the `FromStr` bound of what is in the box.
    pub fn make(&self, recipe: &Opaque) -> Made<Box<T>> {
        Made(ByParsing::<T>::IT.make(recipe).0.map(|parsed| parsed.map(Box::new)))
    }
}

#[cfg(feature = "serde")]
impl<T: serde_core::de::DeserializeOwned> ByJson<T> {
    /// Tries the `DeserializeOwned` bound.
    pub fn make(&self, recipe: &Opaque) -> Made<T> {
        let Recipe::Json(text) = &recipe.0 else { return Made(None) };
        let value = serde_json::from_str(text);
        Made(Some(value.map_err(|error| format!("cannot read its JSON as `{}`: {error}", type_name::<T>()))))
    }
}

macro_rules! without_the_bound {
    ($($rung:ident)*) => {$(
        impl<T> $rung<T> {
            /// The bound is not declared.
            pub fn make(&self, _: &Opaque) -> Made<T> {
                Made(None)
            }
        }
    )*};
}

without_the_bound!(NotByDefault NotByParsing NotByJson);
