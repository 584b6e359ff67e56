//! The stand-in for values of a type that a test cannot name.

use std::any::{Any, type_name};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::serialized::{Json, Serialize, json_of};
use crate::value::Value;
use crate::value::erased::{clone_as, fill, print_as};
use crate::value::log::snapshot::Snapshot;
use crate::value::probes::ladder::ladder;
use crate::value::store::Store;

/// Stands in for a type parameter that has no `'static` bound, and so no identity at run time.
///
/// As an argument it prints the value's `Debug` text, or else its JSON or its type. Under the `serde` feature, one that
/// is `Serialize` can be read with `deserialized`, compared with `Opaque::json(text)` or a `serde_json::Value`, or
/// serialized again. Under `record_values(false)`, it is serialized only if one of the method's stubs has a closure that
/// could read it.
///
/// As a result it says how to make the value through one of the parameter's bounds. An answer may also hand back an
/// argument, or what a callback returned.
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
    Argument(Argument),
}

#[derive(Clone)]
struct Argument {
    shown: Value<'static>,
    json: Option<Json>,
    ticket: Option<Ticket>,
}

type Conversion = dyn Fn(&mut dyn Any) + Send + Sync;

/// Where a pool put the real value.
#[derive(Clone, Copy)]
pub(crate) struct Ticket {
    pub pool: usize,
    pub index: usize,
}

impl Opaque {
    /// The stand-in for an argument, which prints as `logged` does.
    pub(crate) fn argument(logged: Value<'static>) -> Self {
        let serialized = if let Value::Snapshot(snapshot) = &logged { snapshot.stand_in() } else { None };
        let own = || Self(Recipe::Argument(Argument { shown: logged.clone(), json: None, ticket: None }));
        serialized.and_then(|stand_in| stand_in.downcast_ref().cloned()).unwrap_or_else(own)
    }

    /// Records an argument that may be `Serialize`, of which the log would otherwise have `plain`.
    ///
    /// Matchers are shown the stand-in only if `is_opaque`: under `of`, they expect the argument's own type.
    #[doc(hidden)]
    pub fn __record(plain: Value<'_>, serialize: Option<Serialize<'_>>, is_opaque: bool) -> Value<'static> {
        let plain = plain.detached();
        let (Value::Snapshot(snapshot), Some(serialize), false) = (&plain, serialize, plain.has_copy()) else {
            return plain;
        };
        let stand_in = Store::Shared(Box::new(Self::argument(plain.clone()).with_json(serialize)));
        Snapshot::standing_in(snapshot, stand_in, clone_as::<Self>, print_as::<Self>, is_opaque).into()
    }

    /// Records an argument whose bounds name `Serialize`, so that a failure to read it can point to the feature.
    #[doc(hidden)]
    pub fn __serializable(value: Value<'_>) -> Value<'_> {
        match &value {
            Value::Snapshot(snapshot) if !cfg!(feature = "serde") && snapshot.is_unownable() => {
                snapshot.needing_serde().into()
            }
            _ => value,
        }
    }

    pub(crate) fn has_json(&self) -> bool {
        matches!(&self.0, Recipe::Argument(Argument { json: Some(_), .. }))
    }

    pub(crate) fn with_json(mut self, serialize: Serialize<'_>) -> Self {
        if let Recipe::Argument(argument) = &mut self.0 {
            argument.json = Some(json_of(serialize));
        }
        self
    }

    pub(crate) fn with_ticket(mut self, ticket: Ticket) -> Self {
        if let Recipe::Argument(argument) = &mut self.0 {
            argument.ticket = Some(ticket);
        }
        self
    }

    pub(crate) fn ticket(&self) -> Option<Ticket> {
        if let Recipe::Argument(argument) = &self.0 { argument.ticket } else { None }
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

#[cfg(feature = "serde")]
impl Opaque {
    /// Reads a `Serialize` argument back from its JSON, as any type. Needs the `serde` feature.
    ///
    /// It panics if the argument has no JSON, or if that is not a `T`.
    ///
    /// ```
    /// # use serde_core as serde;
    /// # #[mocky::mocky] trait Api { fn post(&self, body: impl serde::Serialize) -> u8; }
    /// # let api = MockApi::new();
    /// api.post.answers(|body| body.deserialized::<Vec<u8>>().iter().sum());
    /// assert_eq!(api.post([1, 2]), 3);
    /// api.post.with(mocky::Opaque::json("[1, 2]")).assert_once();
    /// ```
    #[track_caller]
    pub fn deserialized<T: serde_core::de::DeserializeOwned>(&self) -> T {
        match self.read_json() {
            Ok(value) => value,
            Err(why) => panic!("assertion failed: cannot read {self:?} as `{}`: {why}", type_name::<T>()),
        }
    }

    fn read_json<T: serde_core::de::DeserializeOwned>(&self) -> Result<T, String> {
        let json = match &self.0 {
            Recipe::Json(text) => text.as_str(),
            Recipe::Argument(Argument { json: Some(json), .. }) => json.as_deref().map_err(String::clone)?,
            _ => return Err("only an argument with a `Serialize` bound and no `#[mocky(skip)]` has JSON".to_owned()),
        };
        serde_json::from_str(json).map_err(|error| error.to_string())
    }
}

/// Gives the argument's JSON to any serializer, with its keys in their own order. It is an error if there is none.
///
/// ```
/// # use serde_core as serde;
/// # #[mocky::mocky] trait Api { fn post(&self, body: impl serde::Serialize) -> String; }
/// # let api = MockApi::new();
/// api.post.answers(|body| serde_json::to_string(&body).unwrap());
/// assert_eq!(api.post([1, 2]), "[1,2]");
/// ```
#[cfg(feature = "serde")]
impl serde_core::Serialize for Opaque {
    fn serialize<S: serde_core::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let tree: super::json_tree::JsonTree = self.read_json().map_err(serde_core::ser::Error::custom)?;
        tree.serialize(serializer)
    }
}

/// No type has this.
#[cfg(not(feature = "serde"))]
#[diagnostic::on_unimplemented(
    message = "this needs mocky's `serde` feature, which is off",
    label = "works with JSON",
    note = "run `cargo add --dev mocky --features serde`"
)]
pub trait SerdeFeature {}

/// The feature's methods, so that the compiler names it. It would otherwise say that they do not exist.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
impl Opaque {
    #[doc(hidden)]
    pub fn json<Text: SerdeFeature>(_: Text) -> Self {
        Self::default()
    }

    #[doc(hidden)]
    pub fn deserialized<T: SerdeFeature>(&self) -> T {
        unreachable!("no type is `SerdeFeature`")
    }
}

/// Compares JSON values, and panics as [`deserialized`](Opaque::deserialized) does if a side has none.
#[cfg(feature = "serde")]
impl PartialEq for Opaque {
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        *self == other.deserialized::<serde_json::Value>()
    }
}

/// The same.
#[cfg(feature = "serde")]
impl PartialEq<serde_json::Value> for Opaque {
    #[track_caller]
    fn eq(&self, other: &serde_json::Value) -> bool {
        self.deserialized::<serde_json::Value>() == *other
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
            Recipe::Argument(Argument { shown, json: Some(Ok(json)), .. }) if !shown.has_text() => f.write_str(json),
            Recipe::Argument(Argument { shown, .. }) => shown.fmt(f),
        }
    }
}

/// The outcome of trying each way to make a `T`: nothing where the recipe is for another way.
pub struct Made<T>(pub(crate) Option<Result<T, String>>);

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
