//! Getting at a call's arguments, and answering with mocks.

mod call_lists;
mod capture;
mod intercept;
mod returned_mocks;
mod when_queries;
