//! Operations on whole mocks. They are free functions so that no method name is reserved.

mod assertions;
mod control;

pub use assertions::{assert_no_other_calls, assert_stubs_used, take_failures, verify};
pub use control::{clear_calls, lenient, named, record_values, reset, strict};
