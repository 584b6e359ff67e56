//! One file of Rust: its text, its syntax, and edits to it.

pub mod attributes;
pub mod depth;
pub mod edits;
pub mod examples;
mod file;
pub mod lexer;
pub mod macros;
pub mod outline;
mod position;
pub mod syntax;
pub mod uses;

pub use self::file::{Source, check_edited, parse};
pub use self::position::{BYTE_ORDER_MARK, FileId, Place, Span, line_start};
