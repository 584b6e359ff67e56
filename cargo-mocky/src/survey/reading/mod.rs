//! Finding the files, and parsing as much of each as matters.

mod files;
mod selection;
mod signs;

pub use self::files::load;
