//! Each shape of signature is stubbed, called and read back.

mod adapters;
mod arguments;
mod associated_futures;
mod async_answers;
mod async_arguments;
mod asynchronous;
mod boxed_futures;
mod built_in;
mod concrete;
mod declared;
mod first_poll;
mod generic_methods;
mod helper_attributes;
mod impl_arguments;
mod items;
mod itself;
mod lending;
mod method_bounds;
mod namesakes;
mod receivers;
mod results;
mod serialized;
mod siblings;
mod supertraits;
mod well_known_crates;
mod well_known_std;
