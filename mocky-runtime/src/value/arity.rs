//! Repeating an impl for every number of parameters.

/// Calls `$each!` for every arity, with a type, a second type, a variable and a marker per parameter.
macro_rules! for_each_arity {
    ($each:ident) => {
        for_each_arity!(@step $each [] [
            (A0 M0 a0 H0) (A1 M1 a1 H1) (A2 M2 a2 H2) (A3 M3 a3 H3) (A4 M4 a4 H4) (A5 M5 a5 H5) (A6 M6 a6 H6)
            (A7 M7 a7 H7) (A8 M8 a8 H8) (A9 M9 a9 H9) (A10 M10 a10 H10) (A11 M11 a11 H11) (A12 M12 a12 H12)
            (A13 M13 a13 H13) (A14 M14 a14 H14) (A15 M15 a15 H15) (A16 M16 a16 H16) (A17 M17 a17 H17)
            (A18 M18 a18 H18) (A19 M19 a19 H19)
        ]);
    };
    (@step $each:ident [$($done:tt)*] []) => { $each!($($done)*); };
    (@step $each:ident [$($done:tt)*] [$next:tt $($rest:tt)*]) => {
        $each!($($done)*);
        for_each_arity!(@step $each [$($done)* $next] [$($rest)*]);
    };
}
pub(crate) use for_each_arity;
