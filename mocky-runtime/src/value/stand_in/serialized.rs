//! The JSON of a generic argument that is `Serialize`. Without the `serde` feature, none has any.

use std::sync::Arc;

use crate::value::bookkeeping::{Mishap, copying};
use crate::value::probes::ladder::ladder;

/// An argument's JSON, or why it has none.
pub type Json = Result<Arc<str>, String>;

/// Runs one argument's `Serialize`.
pub type Serialize<'a> = &'a dyn ToJson;

/// `Serialize`, as a trait object.
pub trait ToJson {
    /// Runs it, with nothing to contain it.
    fn to_json(&self) -> Json;
}

/// Runs the user's code as the log runs a `Clone`: neither a panic nor a call to a mock in it reaches the test.
pub(crate) fn json_of(value: Serialize<'_>) -> Json {
    let mut json = Err(String::new());
    copying(&mut || json = value.to_json()).map_err(|mishap| match mishap {
        Mishap::Panicked => "its `Serialize` panicked, or has no end".to_owned(),
        Mishap::CalledMock => "its `Serialize` calls a mock".to_owned(),
    })?;
    json
}

ladder!(<T> Serializes NotSerializes);

/// Starts the probe for `Serialize`.
pub fn serializer<T>(_: &T) -> Serializes<T> {
    Serializes::IT
}

impl<T> NotSerializes<T> {
    /// The method declares no such bound.
    pub fn find<'a>(&self, _: &'a T) -> Option<Serialize<'a>> {
        None
    }
}

#[cfg(feature = "serde")]
mod json {
    use std::cell::Cell;
    use std::{fmt, io};

    use super::{Json, Serialize, Serializes, ToJson};
    use crate::value::text::displayed;

    impl<T: serde_core::Serialize> Serializes<T> {
        /// The argument as a trait object.
        pub fn find<'a>(&self, value: &'a T) -> Option<Serialize<'a>> {
            Some(value)
        }
    }

    impl<T: serde_core::Serialize> ToJson for T {
        fn to_json(&self) -> Json {
            let written = Written { write: &|out| serde_json::to_writer(out, self), error: Cell::new(None) };
            let text = displayed(&written);
            written.error.take().map_or_else(|| Ok(text.into()), |error| Err(error.to_string()))
        }
    }

    /// JSON as `Display`, so that the limits on the size and depth of any text hold for it too.
    struct Written<'w> {
        write: &'w dyn Fn(&mut dyn io::Write) -> serde_json::Result<()>,
        error: Cell<Option<serde_json::Error>>,
    }

    impl fmt::Display for Written<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            match (self.write)(&mut TextWriter(f)) {
                Err(error) if error.is_io() => return Err(fmt::Error),
                result => self.error.set(result.err()),
            }
            Ok(())
        }
    }

    /// serde_json writes whole characters only.
    struct TextWriter<'w>(&'w mut dyn fmt::Write);

    impl io::Write for TextWriter<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.write_str(&String::from_utf8_lossy(bytes)).map_err(io::Error::other)?;
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
}
