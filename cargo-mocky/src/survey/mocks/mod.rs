//! The mocks that `#[automock]` and `mock!` declare, and their methods.

pub mod declaration;
mod find;
mod method;
mod mock;
mod modules;
mod signature;

pub(super) use self::find::find;
pub use self::method::{Method, Output, Param, Passing, Receiver};
pub use self::mock::{Mock, Origin};
