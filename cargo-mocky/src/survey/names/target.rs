//! What a name can mean.

/// An index into the survey's mocks.
pub type MockId = usize;

/// An index into the scopes.
pub type ScopeId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Types, traits and modules.
    Type,
    Value,
    Macro,
}

impl Namespace {
    pub const ALL: [Self; 3] = [Self::Type, Self::Macro, Self::Value];
}

#[derive(Clone, PartialEq)]
pub enum Target {
    Module(ScopeId),
    Mock(MockId),
    /// Any other item of the workspace.
    Item {
        scope: ScopeId,
        name: String,
    },
    /// An item of mockall or mockall_double, by its path in the crate: `predicate::eq`. The crate itself is `""`.
    Mockall(String),
    /// Something in another crate.
    Foreign,
}
