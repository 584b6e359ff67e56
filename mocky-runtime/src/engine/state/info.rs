//! What the macros tell the runtime about a double's names.

use std::panic::Location;

/// The static description of one mock type, spied function or lone recorder.
pub struct Info {
    /// `MockStore`; for a spy, the type that owns the function, or nothing.
    pub name: &'static str,
    /// One for each recorder.
    pub methods: &'static [Method],
    /// The attribute's file. A call through `dyn` reports this place instead of its caller.
    pub file: &'static str,
    /// The attribute's line.
    pub line: u32,
    /// Whether the attribute has the option `strict`.
    pub strict: bool,
}

/// The names in one signature.
pub struct Method {
    /// The recorder's. That of `function!` has none.
    pub name: &'static str,
    /// The parameters', without the receiver.
    pub parameters: &'static [&'static str],
    /// A bit for each parameter that `capture` would give the test, by position.
    pub movable: u32,
    /// An answer that fits the signature, such as `returns(/* u8 */)`, for a failure to suggest.
    pub answer: &'static str,
    /// Whether it is a mock's function with no receiver, whose calls go to the class.
    pub is_static: bool,
}

impl Method {
    pub(crate) fn can_capture(&self, position: usize) -> bool {
        position < 32 && self.movable >> position & 1 == 1
    }
}

impl Info {
    /// Addresses would not do, since the compiler may copy or merge constants.
    pub(crate) fn is_same_type(&self, other: &Self) -> bool {
        let same_place = self.file == other.file && self.line == other.line;
        same_place
            && self.name == other.name
            && self.methods.iter().map(|own| own.name).eq(other.methods.iter().map(|own| own.name))
    }

    pub(crate) fn is_definition(&self, location: &Location<'_>) -> bool {
        location.line() == self.line && location.file() == self.file
    }
}
