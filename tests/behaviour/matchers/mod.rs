//! What `with` takes.

/// Calls a lone recorder of `$ty` with each value, and gives which of them `$matcher` accepts as a stub. As a query, it
/// must accept as many.
macro_rules! accepted {
    ($ty:ty, $matcher:expr, [$($value:expr),+]) => {{
        let recorder = mocky::function!(fn($ty) -> bool);
        recorder.returns(false);
        recorder.with($matcher).returns(true);
        let accepted = [$(recorder.as_fn()($value)),+];
        assert_eq!(recorder.with($matcher).count(), accepted.iter().filter(|is| **is).count());
        accepted
    }};
}

mod built_in;
mod collections;
mod fields;
mod messages;
mod plain_values;
