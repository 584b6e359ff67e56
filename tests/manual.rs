//! Makes a doctest of every Rust snippet in the README and the manual.

macro_rules! pages {
    ($($name:ident = $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme = "../README.md",
    asynchronous = "../docs/async.md",
    classes = "../docs/classes.md",
    cookbook = "../docs/cookbook.md",
    expecting = "../docs/expecting.md",
    failures = "../docs/failures.md",
    errors = "../docs/errors.md",
    from_javascript = "../docs/from-javascript.md",
    from_mockall = "../docs/from-mockall.md",
    internals = "../docs/internals.md",
    limits = "../docs/limits.md",
    performance = "../docs/performance.md",
    sharing = "../docs/sharing.md",
    signatures = "../docs/signatures.md",
    spies = "../docs/spies.md",
    stubbing = "../docs/stubbing.md",
    traits = "../docs/traits.md",
    verifying = "../docs/verifying.md",
}

/// The tutorial's snippets are parts of one file, which the build script puts together.
#[cfg(doctest)]
#[doc = include_str!(concat!(env!("OUT_DIR"), "/tutorial.md"))]
mod tutorial {}
