//! What the attributes on a test run.

pub(crate) mod checked;
pub(crate) mod isolated;
