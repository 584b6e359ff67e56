//! Reads a `fields!` pattern.
//!
//! ```text
//! fields!(Order { item: "tea", .. })
//! // becomes, in outline
//! match (field(Some("item"), "tea"),) {
//!     ((matcher, ty),) => Fields::new(outline, vec![matcher], move |value| match value {
//!         Order { item: actual, .. } => Some(vec![ty.probe_field(actual).view(actual)]),
//!         _ => None,
//!     }),
//! }
//! ```
//!
//! The test's own tokens stand in a real pattern. So the compiler checks the names there, and an editor renames them.

/// Matches a struct, variant or tuple by its fields. Each takes a plain value or a matcher, as `with` does.
///
/// Write it like a pattern: `..` skips the other fields, `_` skips one, and a bare `item` is short for `item: item`.
/// The type needs no `PartialEq` or `Debug`, and may be in a `Box`, `Arc` or `Rc`. A failure gives the path of each
/// field that missed.
///
/// ```
/// use mocky::matchers::{fields, starts_with, within};
///
/// #[derive(Clone)]
/// enum Delivery {
///     Post(String),
///     Pickup,
/// }
///
/// #[derive(Clone)]
/// struct Order {
///     token: u128,
///     count: u32,
///     by: Delivery,
/// }
///
/// let place = mocky::function!(fn(order: Order));
/// place.as_fn()(Order { token: 0x9f3a, count: 2, by: Delivery::Post("N1 7".into()) });
///
/// let by = fields!(Delivery::Post(starts_with("N1")));
/// place.with(fields!(Order { count: within(1..), by, .. })).assert_once();
/// place.with(fields!(Order { by: fields!(Delivery::Pickup), .. })).assert_never();
/// ```
///
/// If a field's type is a type parameter that is not `Debug`, name it: `fields!(Envelope::<Secret> { .. })`.
// Not hidden, since that would hide `matchers::fields` too.
#[macro_export]
macro_rules! __fields {
    ($($pattern:tt)*) => {
        $crate::__private::same_type($crate::__field_names!($($pattern)*), $crate::__read_fields!(@path [] $($pattern)*))
    };
}

/// A closure with a `fields!` as a plain pattern, for an editor's sake.
///
/// It completes a name where that first stands in the expansion, and only if typing it changes nothing else there. So
/// this copies the test's punctuation, and does not go field by field. `$never` matches nothing: a repetition needs a
/// variable.
#[doc(hidden)]
#[macro_export]
macro_rules! __field_names {
    ($($segment:ident)::+ { $($name:ident $(: $written:expr)?),* $(, $(.. $($never:lifetime)?)?)? }) => {
        |value| match value {
            #[allow(unused_variables, reason = "a bare name binds")]
            $($segment)::+ { $($name $(: $crate::__field_names!(@wildcard $written))?),* $(, $(.. $($never)?)?)? } => {}
            _ => {}
        }
    };
    // A name is being typed before `..`, and has no comma yet.
    ($($segment:ident)::+ { $($name:ident $(: $written:expr,)?)* .. }) => {
        |value| match value {
            $($segment)::+ { $($name: _,)* .. } => {}
            _ => {}
        }
    };
    (@wildcard $written:expr) => {
        _
    };
    ($($anything:tt)*) => {
        |_| {}
    };
}

/// The steps of `fields!`. Each field that is read gets variables of its own, which hygiene keeps apart.
#[doc(hidden)]
#[macro_export]
macro_rules! __read_fields {
    // The path is whatever comes before the last group.
    (@path [$($path:tt)+] { $($fields:tt)* } $(,)?) => {
        $crate::__read_fields!(@named [$($path)+] [] $($fields)*)
    };
    (@path [$($path:tt)*] ( $($fields:tt)* ) $(,)?) => {
        $crate::__read_fields!(@unnamed [$($path)*] [] $($fields)*)
    };
    // The braces keep a misspelt variant from being a binding, which would match everything.
    (@path [$($path:tt)+] $(,)?) => {
        $crate::__read_fields!(@named [$($path)+] [])
    };
    (@path [$($path:tt)*] $next:tt $($rest:tt)*) => {
        $crate::__read_fields!(@path [$($path)* $next] $($rest)*)
    };

    (@named $path:tt $read:tt) => {
        $crate::__read_fields!(@braces $path $read [] false)
    };
    (@named $path:tt $read:tt .. $(,)?) => {
        $crate::__read_fields!(@braces $path $read [..] true)
    };
    (@named $path:tt [$($read:tt)*] $name:tt : _ $(, $($rest:tt)*)?) => {
        $crate::__read_fields!(@named $path [$($read)* [$name actual matcher ty probe_matcher $crate::matchers::any()]] $($($rest)*)?)
    };
    (@named $path:tt [$($read:tt)*] $name:tt : $nested:ident ! $input:tt $(, $($rest:tt)*)?) => {
        $crate::__read_fields!(@named $path [$($read)* [$name actual matcher ty probe_matcher $nested! $input]] $($($rest)*)?)
    };
    (@named $path:tt [$($read:tt)*] $name:tt : $written:expr $(, $($rest:tt)*)?) => {
        $crate::__read_fields!(@named $path [$($read)* [$name actual matcher ty probe_field $written]] $($($rest)*)?)
    };
    (@named $path:tt [$($read:tt)*] $name:ident $(, $($rest:tt)*)?) => {
        $crate::__read_fields!(@named $path [$($read)* [$name actual matcher ty probe_field $name]] $($($rest)*)?)
    };

    (@unnamed $path:tt $read:tt) => {
        $crate::__read_fields!(@parentheses $path $read [] false)
    };
    (@unnamed $path:tt $read:tt .. $(,)?) => {
        $crate::__read_fields!(@parentheses $path $read [..] true)
    };
    (@unnamed $path:tt $read:tt .. , $($rest:tt)*) => {
        ::core::compile_error!("`..` must come last in `fields!`: write `_` for each field to skip before another")
    };
    (@unnamed $path:tt [$($read:tt)*] _ $(, $($rest:tt)*)?) => {
        $crate::__read_fields!(@unnamed $path [$($read)* [actual matcher ty probe_matcher $crate::matchers::any()]] $($($rest)*)?)
    };
    (@unnamed $path:tt [$($read:tt)*] $nested:ident ! $input:tt $(, $($rest:tt)*)?) => {
        $crate::__read_fields!(@unnamed $path [$($read)* [actual matcher ty probe_matcher $nested! $input]] $($($rest)*)?)
    };
    (@unnamed $path:tt [$($read:tt)*] $written:expr $(, $($rest:tt)*)?) => {
        $crate::__read_fields!(@unnamed $path [$($read)* [actual matcher ty probe_field $written]] $($($rest)*)?)
    };

    (@braces [$($path:tt)*] [$([$name:tt $actual:ident $($field:tt)*])*] [$($rest:tt)?] $has_rest:literal) => {
        $crate::__read_fields!(
            @build [$($path)*] [$($path)* { $($name: $actual,)* $($rest)? }] $has_rest
            $([[$crate::__private::Some(::core::stringify!($name))] $actual $($field)*])*
        )
    };
    (@parentheses [$($path:tt)*] [$([$actual:ident $($field:tt)*])*] [$($rest:tt)?] $has_rest:literal) => {
        $crate::__read_fields!(
            @build [$($path)*] [$($path)* ($($actual,)* $($rest)?)] $has_rest
            $([[$crate::__private::None] $actual $($field)*])*
        )
    };

    (@build [$($path:tt)*] [$($pattern:tt)*] $has_rest:literal $([[$name:expr] $actual:ident $matcher:ident $ty:ident $probe:ident $written:expr])*) => {
        // A `match` keeps the temporaries that a query's matchers may borrow.
        match ($($crate::__private::field($name, $written),)*) {
            ($(($matcher, $ty),)*) => $crate::__private::Fields::new(
                $crate::__private::Outline { path: ::core::stringify!($($path)*), has_rest: $has_rest },
                $crate::__private::Vec::from([$($matcher),*]),
                move |value| match value {
                    $($pattern)* => $crate::__private::Some($crate::__private::Vec::from([$($ty.$probe($actual).view($actual)),*])),
                    _ => $crate::__private::None,
                },
            ),
        }
    };

    ($($anything:tt)*) => {
        ::core::compile_error!(
            "write a struct, variant or tuple with a value or matcher for each field, such as `fields!(Order { count: 2, .. })`"
        )
    };
}
