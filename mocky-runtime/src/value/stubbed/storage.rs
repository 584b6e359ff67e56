//! The ways to keep a stub's value whose type is not both `Clone` and `Send`. The first that fits the type is taken.

use super::supply::{Stored, Supplied};
use super::variant::{BoxedFuture, Empty, InErr, InOk, Itself, LocalBoxedFuture, Ready};

/// A way to keep results of type `R`.
pub trait Keeps<R: 'static> {
    /// What a stub is given: the result itself, or the output of one that is a boxed future.
    type Given;
    /// Keeps one.
    fn keep(given: Self::Given) -> Supplied;

    /// Keeps the result itself, for one call.
    fn keep_whole(result: R) -> Supplied {
        Stored::<Itself<R>>::local(result).once()
    }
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
            type Given = $result;

            fn keep_whole(result: $result) -> Supplied {
                <Self as Keeps<$result>>::keep(result)
            }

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

/// A result that is a boxed future, though the method is not async, as tower's `Self::Future` is. No such future can
/// be repeated, but its output can. Any way with no impl for all types would do, so long as they come in this order.
macro_rules! keeps_outputs {
    ($($future:ident)*) => {$(
        impl<R: Clone + Send + 'static> Keeps<$future<R>> for ClonedOk {
            type Given = R;

            fn keep(output: R) -> Supplied {
                Stored::<Ready<$future<R>, Itself<R>>>::portable(output).repeated()
            }
        }

        impl<T: Clone + Send + 'static, E: Send + 'static> Keeps<$future<Result<T, E>>> for ClonedOkLocalErr {
            type Given = Result<T, E>;

            fn keep(output: Result<T, E>) -> Supplied {
                match output {
                    Ok(value) => Stored::<Ready<$future<Self::Given>, InOk<Self::Given>>>::portable(value).repeated(),
                    Err(error) => Stored::<Ready<$future<Self::Given>, InErr<Self::Given>>>::portable(error).once(),
                }
            }
        }

        impl<R: Send + 'static> Keeps<$future<R>> for ClonedErr {
            type Given = R;

            fn keep(output: R) -> Supplied {
                Stored::<Ready<$future<R>, Itself<R>>>::portable(output).once()
            }
        }
    )*};
}

keeps_outputs!(BoxedFuture LocalBoxedFuture);
