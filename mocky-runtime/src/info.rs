//! What the macros tell the runtime about a double's names.

use std::panic::Location;

/// The static description of one mock type, spied function or lone recorder.
pub struct Info {
    /// `MockStore`; for a spy, the type that owns the function, or nothing.
    pub name: &'static str,
    /// One entry per recorder, such as `find(id, key) -> User`, with `::` in front where it has no receiver.
    /// Text compiles much faster than nested constants, and only failures need it taken apart.
    pub methods: &'static [&'static str],
    /// The attribute's file. A call through `dyn` reports this place instead of its caller.
    pub file: &'static str,
    /// The attribute's line.
    pub line: u32,
}

impl Info {
    pub(crate) fn method(&self, index: usize) -> Method {
        Method(self.methods[index])
    }

    pub(crate) fn is_definition(&self, location: &Location<'_>) -> bool {
        location.line() == self.line && location.file() == self.file
    }
}

/// One entry of [`Info::methods`].
#[derive(Clone, Copy)]
pub(crate) struct Method(&'static str);

impl Method {
    pub(crate) fn is_static(self) -> bool {
        matches!(self.0.as_bytes(), [b':', ..])
    }

    pub(crate) fn name(self) -> &'static str {
        self.0.split_once('(').map_or(self.0, |(name, _)| name).trim_start_matches(':')
    }

    pub(crate) fn parameter(self, index: usize) -> &'static str {
        let (_, rest) = self.0.split_once('(').unwrap_or_default();
        let (list, _) = rest.split_once(')').unwrap_or_default();
        list.split(", ").nth(index).unwrap_or("argument")
    }

    pub(crate) fn result(self) -> &'static str {
        self.0.split_once(") -> ").map_or("()", |(_, result)| result)
    }
}
