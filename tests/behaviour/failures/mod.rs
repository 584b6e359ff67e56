//! What failures say, and that none is lost.

mod count_messages;
mod elsewhere;
mod messages;
mod never_lost;
mod suggestions;
mod timeline;
mod unraised;
mod unruly;
