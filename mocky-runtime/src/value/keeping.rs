//! The ways to keep a stub's value whose type is not both `Clone` and `Send`. The first that fits the type is taken.

use super::supply::{Stored, Supplied};
use super::variant::{Empty, InErr, InOk, Itself};

/// A way to keep results of type `R`.
pub trait Keeps<R> {
    /// Keeps one.
    fn keep(result: R) -> Supplied;
}

/// A way that has another after it.
pub trait Preferred {
    /// That one.
    type Fallback: 'static;
}

macro_rules! ways {
    ($way:ident $($next:ident $($rest:ident)*)?) => {
        /// A way to keep results.
        pub struct $way;

        $(
            impl Preferred for $way {
                type Fallback = $next;
            }
            ways!($next $($rest)*);
        )?
    };
}

// Each step down costs the test's build a little, so the way of `anyhow::Result` and `io::Result` comes first.
ways! {
    ClonedOk ClonedLocal ClonedOkLocalErr ClonedLocalOk
    OptionalClonedErr Optional LocalOptionalClonedErr LocalOptional
    ClonedErr ClonedLocalErr Moved MovedLocal
}

/// Each arm gives a variant, what it holds, which threads may have that, and how often it answers.
macro_rules! keeps {
    ($($way:ident [$($generics:tt)*] $result:ty {
        $($pattern:pat => $variant:ident($part:expr) $threads:ident $uses:ident,)*
    })*) => {$(
        impl<$($generics)*> Keeps<$result> for $way {
            fn keep(result: $result) -> Supplied {
                match result {
                    $($pattern => Stored::<$variant<$result>>::$threads($part).$uses(),)*
                }
            }
        }
    )*};
}

keeps! {
    ClonedOk [T: Clone + Send + 'static, E: Send + 'static] Result<T, E> {
        Ok(value) => InOk(value) portable repeated,
        Err(error) => InErr(error) portable once,
    }
    ClonedOk [T: Send + 'static] Option<T> {
        None => Empty(()) portable repeated,
        some => Itself(some) portable once,
    }
    ClonedLocal [R: Clone + 'static] R {
        result => Itself(result) local repeated,
    }
    ClonedOkLocalErr [T: Clone + Send + 'static, E: 'static] Result<T, E> {
        Ok(value) => InOk(value) portable repeated,
        Err(error) => InErr(error) local once,
    }
    ClonedOkLocalErr [T: 'static] Option<T> {
        None => Empty(()) portable repeated,
        some => Itself(some) local once,
    }
    ClonedLocalOk [T: Clone + 'static, E: 'static] Result<T, E> {
        Ok(value) => InOk(value) local repeated,
        Err(error) => InErr(error) local once,
    }
    OptionalClonedErr [T: Send + 'static, E: Clone + Send + 'static] Result<Option<T>, E> {
        Ok(None) => Empty(()) portable repeated,
        Ok(some) => InOk(some) portable once,
        Err(error) => InErr(error) portable repeated,
    }
    Optional [T: Send + 'static, E: Send + 'static] Result<Option<T>, E> {
        Ok(None) => Empty(()) portable repeated,
        Ok(some) => InOk(some) portable once,
        Err(error) => InErr(error) portable once,
    }
    LocalOptionalClonedErr [T: 'static, E: Clone + 'static] Result<Option<T>, E> {
        Ok(None) => Empty(()) portable repeated,
        Ok(some) => InOk(some) local once,
        Err(error) => InErr(error) local repeated,
    }
    LocalOptional [T: 'static, E: 'static] Result<Option<T>, E> {
        Ok(None) => Empty(()) portable repeated,
        Ok(some) => InOk(some) local once,
        Err(error) => InErr(error) local once,
    }
    ClonedErr [T: Send + 'static, E: Clone + Send + 'static] Result<T, E> {
        Ok(value) => InOk(value) portable once,
        Err(error) => InErr(error) portable repeated,
    }
    ClonedLocalErr [T: 'static, E: Clone + 'static] Result<T, E> {
        Ok(value) => InOk(value) local once,
        Err(error) => InErr(error) local repeated,
    }
    Moved [R: Send + 'static] R {
        result => Itself(result) portable once,
    }
    MovedLocal [R: 'static] R {
        result => Itself(result) local once,
    }
}
