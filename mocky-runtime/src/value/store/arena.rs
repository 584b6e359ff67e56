//! An append-only home for lent values, so that a reference can live as long as the mock.

use std::any::Any;
use std::sync::atomic::{AtomicUsize, Ordering};

use once_cell::race::OnceBox;

type Entry = Box<dyn Any + Send + Sync>;

/// A chain of chunks that double in size: entries never move, and neither lookup nor drop goes deep.
#[derive(Default)]
pub(crate) struct Arena {
    first: OnceBox<Chunk>,
    len: AtomicUsize,
}

struct Chunk {
    cells: Vec<OnceBox<Entry>>,
    next: OnceBox<Chunk>,
}

impl Arena {
    pub(crate) const fn new() -> Self {
        Self { first: OnceBox::new(), len: AtomicUsize::new(0) }
    }

    pub(crate) fn push(&self, entry: Entry) -> usize {
        let index = self.len.fetch_add(1, Ordering::Relaxed);
        self.cell(index).get_or_init(|| Box::new(entry));
        index
    }

    pub(crate) fn get<T: 'static>(&self, index: usize) -> Option<&T> {
        self.any(index)?.downcast_ref()
    }

    pub(crate) fn any(&self, index: usize) -> Option<&dyn Any> {
        Some(&**self.cell(index).get()?)
    }

    fn cell(&self, mut index: usize) -> &OnceBox<Entry> {
        let mut link = &self.first;
        let mut size = 4;
        loop {
            let chunk = link.get_or_init(|| {
                Box::new(Chunk { cells: (0..size).map(|_| OnceBox::new()).collect(), next: OnceBox::new() })
            });
            if index < size {
                return &chunk.cells[index];
            }
            link = &chunk.next;
            index -= size;
            size *= 2;
        }
    }
}
