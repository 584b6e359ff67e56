//! Name resolution: enough of the compiler's to tell what is mockall's, and which mock a name means.

mod mockall;
mod resolve;
pub mod scopes;
mod target;

pub use self::mockall::{mock_name, mockall_member};
pub use self::resolve::{Brings, Import, Names, Scope};
pub use self::target::{MockId, Namespace, ScopeId, Target};
