//! mockall's names, which exist only so that the compiler can say what mocky calls them.

use super::Recorder;

macro_rules! renamed {
    ($($name:ident($($argument:ident)?) $bound:ident $message:literal;)*) => {$(
        /// No recorder has this.
        #[diagnostic::on_unimplemented(message = $message, label = "this is mockall's name")]
        pub trait $bound {}

        #[doc(hidden)]
        impl<S, M> Recorder<S, M> {
            #[doc(hidden)]
            pub fn $name$(<$argument>)?(&self $(, _: $argument)?) -> &Self
            where
                M: $bound,
            {
                self
            }
        }
    )*};
}

renamed! {
    returning(F) Returning "write `answers(..)` for `returning(..)`";
    returning_st(F) ReturningSt "write `answers_local(..)` for `returning_st(..)`";
    return_const(V) ReturnConst "write `returns(..)` for `return_const(..)`";
    return_once(F) ReturnOnce "write `answers_once(..)` for `return_once(..)`";
    withf(F) Withf "write `when(..)` for `withf(..)`";
    once() Once "write `times(1)` for `once()`";
    never() Never "write `times(0)` for `never()`";
}
