//! mockall's names, which exist only so that the compiler can say what mocky calls them.

use super::Recorder;

macro_rules! refusals {
    ($($bound:ident $message:literal;)*) => {$(
        /// No recorder has this.
        #[diagnostic::on_unimplemented(message = $message, label = "this is mockall's name")]
        pub trait $bound {}
    )*};
}

refusals! {
    Returning "write `answers(..)` for `returning(..)`";
    ReturningSt "write `answers_local(..)` for `returning_st(..)`";
    ReturnConst "write `returns(..)` for `return_const(..)`";
    ReturnOnce "write `answers_once(..)` for `return_once(..)`";
    Withf "write `when(..)` for `withf(..)`";
    Once "write `times(1)` for `once()`";
    Never "write `times(0)` for `never()`";
}

// These are written out, since an error would quote a macro that made them.
#[doc(hidden)]
impl<S, M> Recorder<S, M> {
    #[doc(hidden)]
    pub fn returning<F>(&self, _: F) -> &Self
    where
        M: Returning,
    {
        self
    }

    #[doc(hidden)]
    pub fn returning_st<F>(&self, _: F) -> &Self
    where
        M: ReturningSt,
    {
        self
    }

    #[doc(hidden)]
    pub fn return_const<V>(&self, _: V) -> &Self
    where
        M: ReturnConst,
    {
        self
    }

    #[doc(hidden)]
    pub fn return_once<F>(&self, _: F) -> &Self
    where
        M: ReturnOnce,
    {
        self
    }

    #[doc(hidden)]
    pub fn withf<F>(&self, _: F) -> &Self
    where
        M: Withf,
    {
        self
    }

    #[doc(hidden)]
    pub fn once(&self) -> &Self
    where
        M: Once,
    {
        self
    }

    #[doc(hidden)]
    pub fn never(&self) -> &Self
    where
        M: Never,
    {
        self
    }
}
