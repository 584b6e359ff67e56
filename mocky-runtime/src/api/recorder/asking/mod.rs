//! The methods of a recorder that ask what happened, or wait for it to.

pub(crate) mod asks;
mod call_list;
mod queries;
mod wait;
