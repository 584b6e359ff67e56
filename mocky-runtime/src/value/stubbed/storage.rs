//! The ways to store a stub's value whose type is not both `Clone` and `Send`. The first that fits the type is taken.

use super::supply::{Stored, Supplied};
use super::variant::{BoxedFuture, Empty, InErr, InOk, Itself, LocalBoxedFuture, Ready};

/// A way to store results of type `R`.
pub trait Stores<R: 'static> {
    /// What a stub is given: the result itself, or the output of one that is a boxed future.
    type Input;
    /// Stores one.
    fn store(input: Self::Input) -> Supplied;

    /// Stores the result itself, for one call.
    fn store_whole(result: R) -> Supplied {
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
        /// A way to store results.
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
        impl<$($generics)*> Stores<$result> for $way {
            type Input = $result;

            fn store_whole(result: $result) -> Supplied {
                <Self as Stores<$result>>::store(result)
            }

            fn store(result: $result) -> Supplied {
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
        impl<R: Clone + Send + 'static> Stores<$future<R>> for ClonedOk {
            type Input = R;

            fn store(output: R) -> Supplied {
                Stored::<Ready<$future<R>, Itself<R>>>::portable(output).repeated()
            }
        }

        impl<T: Clone + Send + 'static, E: Send + 'static> Stores<$future<Result<T, E>>> for ClonedOkLocalErr {
            type Input = Result<T, E>;

            fn store(output: Result<T, E>) -> Supplied {
                match output {
                    Ok(value) => Stored::<Ready<$future<Self::Input>, InOk<Self::Input>>>::portable(value).repeated(),
                    Err(error) => Stored::<Ready<$future<Self::Input>, InErr<Self::Input>>>::portable(error).once(),
                }
            }
        }

        impl<R: Send + 'static> Stores<$future<R>> for ClonedErr {
            type Input = R;

            fn store(output: R) -> Supplied {
                Stored::<Ready<$future<R>, Itself<R>>>::portable(output).once()
            }
        }
    )*};
}

keeps_outputs!(BoxedFuture LocalBoxedFuture);
