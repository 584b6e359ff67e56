//! A method that makes a call.

pub mod answer;
pub mod body;
pub mod call_site;
pub mod common_call;
pub mod dispatch;
pub mod early;
pub mod future;
pub mod method;
