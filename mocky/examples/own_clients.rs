//! A type that builds its own clients, with no trait and no injection, tested per instance.
//!
//! `cargo test -p mocky --example own_clients`

mod replica {
    use std::fs::{self, OpenOptions};
    use std::io::{self, Write};
    use std::path::Path;

    #[cfg_attr(test, allow(dead_code))]
    pub struct Replica(fs::File);

    #[cfg_attr(test, mocky::mocky, allow(dead_code))]
    impl Replica {
        pub fn open(path: &Path) -> io::Result<Self> {
            OpenOptions::new().create(true).append(true).open(path).map(Self)
        }

        pub fn append(&mut self, line: &str) -> io::Result<()> {
            writeln!(self.0, "{line}")
        }
    }
}

use std::path::Path;

#[cfg_attr(test, mocky::double)]
use replica::Replica;

/// Writes each line to every replica that still works.
struct Journal(Vec<Replica>);

impl Journal {
    fn open(paths: &[&Path]) -> Self {
        Self(paths.iter().filter_map(|path| Replica::open(path).ok()).collect())
    }

    /// Gives the number of copies.
    fn write(&mut self, line: &str) -> usize {
        self.0.retain_mut(|replica| replica.append(line).is_ok());
        self.0.len()
    }
}

fn main() {
    let path = std::env::temp_dir().join("mocky-example-journal.txt");
    println!("wrote {} copy to {}", Journal::open(&[&path]).write("started"), path.display());
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind;

    use super::*;

    #[test]
    fn a_replica_that_fails_is_written_to_no_more() {
        let replicas = mocky::class::<Replica>();
        replicas.every(|replica| _ = replica.append.returns_ok(()));
        replicas.instance(1).append.returns_err_with(|| ErrorKind::StorageFull.into());

        let mut journal = Journal::open(&[Path::new("a"), Path::new("b"), Path::new("c")]);
        assert_eq!([journal.write("one"), journal.write("two")], [2, 2]);

        assert_eq!(replicas.instance(1).open.first().path, Path::new("b"));
        replicas.instance(1).append.assert_once();
        replicas.instance(2).append.with("two").assert_once();
    }

    #[test]
    fn a_replica_that_does_not_open_is_left_out() {
        let replicas = mocky::class::<Replica>();
        replicas.open.with("a").returns_err_with(|| ErrorKind::NotFound.into());
        replicas.instance(0).append.returns_ok(());

        assert_eq!(Journal::open(&[Path::new("a"), Path::new("b")]).write("one"), 1);
        assert_eq!((replicas.open.count(), replicas.count()), (2, 1));
    }
}
