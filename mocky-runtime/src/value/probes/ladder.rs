//! Choosing code by which traits a type has, which stable Rust allows only through method lookup.
//!
//! `ladder!(<T> Best Fallback)` declares two empty types, of which `Best<T>` derefs to `Fallback<T>`. Each gets a
//! method of the same name:
//!
//! ```text
//! impl<T: Default> Best<T> { fn make(&self) -> Option<T> { Some(T::default()) } }
//! impl<T> Fallback<T>      { fn make(&self) -> Option<T> { None } }
//! ```
//!
//! `Best::<u8>::IT.make()` finds the first. In `Best::<File>::IT.make()` its bound fails, so the compiler derefs and
//! finds the second. This sees only what is known where the call is written, so generated code makes the call, and
//! never a generic function of ours.

/// Declares probe types that deref down the list.
macro_rules! ladder {
    (<$($param:ident),*> $first:ident $($rest:ident)*) => {
        /// A rung of a probe.
        pub struct $first<$($param: ?Sized),*>(pub ($(std::marker::PhantomData<$param>,)*));
        ladder!(@link <$($param),*> $first $($rest)*);
    };
    (@link <$($param:ident),*> $last:ident) => {};
    (@link <$($param:ident),*> $first:ident $next:ident $($rest:ident)*) => {
        impl<$($param: ?Sized),*> $first<$($param),*> {
            /// The value to call the probe on.
            pub const IT: Self = Self(($(std::marker::PhantomData::<$param>,)*));
        }

        impl<$($param: ?Sized),*> std::ops::Deref for $first<$($param),*> {
            type Target = $next<$($param),*>;
            fn deref(&self) -> &Self::Target {
                &$next(($(std::marker::PhantomData::<$param>,)*))
            }
        }
        ladder!(<$($param),*> $next $($rest)*);
    };
}
pub(crate) use ladder;
