//! What every pass writes with: a file's edits, and mocky's words for mockall's items and predicates.

pub mod claims;
mod losses;
pub mod matchers;
mod rewriter;
mod spelling;

pub use self::rewriter::{Needs, Retained, Rewriter};
