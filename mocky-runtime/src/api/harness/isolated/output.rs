//! One of the child's output streams, in which markers say how far the test has got.

use std::io::{self, ErrorKind, PipeReader, Read};
use std::{fmt, thread};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Marker {
    Started,
    /// The message follows, up to `Returned`.
    Panicked,
    Returned,
    /// The parent writes this one, after all that the child did.
    Exited,
}

impl Marker {
    /// Text rarely ends in a NUL, so it is rarely held back as the possible start of a marker.
    pub(super) fn text(self) -> &'static str {
        match self {
            Self::Started => "\0[mocky: the isolated test started]\n",
            Self::Panicked => "\0[mocky: the isolated test panicked]\n",
            Self::Returned => "\0[mocky: the isolated test ended]\n",
            Self::Exited => "\0[mocky: the isolated process exited]\n",
        }
    }
}

impl fmt::Display for Marker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

pub(super) struct Output<R = PipeReader> {
    source: R,
    /// Read, and not yet handed out.
    pending: Vec<u8>,
}

impl<R: Read> Output<R> {
    pub(super) fn new(source: R) -> Self {
        Self { source, pending: Vec::new() }
    }

    /// Hands out text as it arrives, up to one of `wanted`. `Exited` ends this read and all later ones.
    pub(super) fn read_until(&mut self, wanted: &[Marker], mut receive: impl FnMut(&str)) -> Marker {
        let markers = [wanted, &[Marker::Exited]].concat();
        loop {
            let (length, found) = self.text_before(&markers);
            receive(&String::from_utf8_lossy(self.pending.drain(..length).as_slice()));
            match found {
                None => self.fill(),
                Some(Marker::Exited) => return Marker::Exited,
                Some(marker) => {
                    self.pending.drain(..marker.text().len());
                    return marker;
                }
            }
        }
    }

    /// How much of what is pending is surely text, and the marker after that. A read may end inside a marker or inside
    /// a character.
    fn text_before(&self, markers: &[Marker]) -> (usize, Option<Marker>) {
        for start in (0..self.pending.len()).filter(|at| self.pending[*at] == 0) {
            let rest = &self.pending[start..];
            let found = markers.iter().copied().find(|marker| rest.starts_with(marker.text().as_bytes()));
            if found.is_some() || markers.iter().any(|marker| marker.text().as_bytes().starts_with(rest)) {
                return (start, found);
            }
        }
        let unfinished = self.pending.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        (self.pending.len() - unfinished, None)
    }

    fn fill(&mut self) {
        let mut chunk = [0; 8192];
        match self.source.read(&mut chunk) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Ok(0) | Err(_) => self.pending.extend(Marker::Exited.text().as_bytes()),
            Ok(length) => self.pending.extend(&chunk[..length]),
        }
    }
}

impl Output {
    /// Keeps the pipe open and empty, so that a process which outlives the child can still print.
    pub(super) fn discard_rest(mut self) {
        thread::spawn(move || io::copy(&mut self.source, &mut io::sink()));
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use crate::api::harness::isolated::output::{Marker, Output};

    #[test]
    fn a_read_may_end_anywhere() {
        let stream = format!("é\0{}→ done{}late", Marker::Started, Marker::Exited);
        for split in 0..stream.len() {
            let (first, second) = stream.as_bytes().split_at(split);
            let mut output = Output::new(first.chain(second));
            let parts = [(); 3].map(|()| {
                let mut text = String::new();
                (output.read_until(&[Marker::Started], |more| text.push_str(more)), text)
            });
            let expected = [(Marker::Started, "é\0"), (Marker::Exited, "→ done"), (Marker::Exited, "")];
            assert_eq!(parts, expected.map(|(marker, text)| (marker, text.to_owned())), "split at {split}");
        }
    }
}
