//! Handing a call's very arguments to the test: `capture` and `intercept`.

pub(crate) mod capture;
pub(crate) mod intercept;
mod taker;
