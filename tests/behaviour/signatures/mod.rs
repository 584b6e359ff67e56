//! Each shape of signature is stubbed, called and read back.

mod arguments;
mod associated_futures;
mod asynchronous;
mod built_in;
mod declared;
mod generic_methods;
mod helper_attributes;
mod items;
mod lending;
mod method_bounds;
mod namesakes;
mod receivers;
mod results;
mod siblings;
mod supertraits;
mod well_known_crates;
mod well_known_std;
