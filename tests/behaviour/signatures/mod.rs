//! Each shape of signature is stubbed, called and read back.

mod arguments;
mod asynchronous;
mod built_in;
mod declared;
mod generic_methods;
mod items;
mod lending;
mod namesakes;
mod receivers;
mod results;
mod supertraits;
