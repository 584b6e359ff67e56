//! What failures say, and that none is lost.

mod messages;
mod never_lost;
mod timeline;
mod unruly;
