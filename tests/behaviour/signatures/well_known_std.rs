//! `extends(..)` on the traits of std.

use std::collections::{BTreeSet, HashSet};
use std::error::Error;
use std::fmt::{self, Debug, Display};
use std::io::{self, BufRead, Read, Seek, SeekFrom, Write};
use std::task::Poll;

use mocky::mocky;

#[mocky(extends(std::cmp::Ord, ::core::hash::Hash, Display))]
trait Node: Ord + std::hash::Hash + std::fmt::Display {
    fn id(&self) -> u8;
}

#[test]
fn a_mock_equals_its_clones_and_sorts_by_age() {
    let (old, new) = (MockNode::new(), MockNode::new());
    assert!(old == old.clone() && old != new && old < new);
    assert_eq!(HashSet::from([old.clone(), old.clone(), new.clone()]).len(), 2);
    assert!(BTreeSet::from([new.clone(), old.clone()]).into_iter().eq([old, new]));
}

#[test]
fn display_prints_the_name_until_it_is_stubbed() {
    let node = MockNode::new();
    assert_eq!(format!("{node:>9}"), " MockNode");
    mocky::named(&node, "leader");
    assert_eq!(node.to_string(), "leader");
    node.fmt.answers(|f| f.write_str("node 1"));
    assert_eq!(node.to_string(), "node 1");
    node.fmt.assert_times(3);
}

impl Node for u8 {
    fn id(&self) -> u8 {
        *self
    }
}

#[test]
fn a_wrapper_compares_and_prints_as_its_object() {
    let (two, one) = (MockNode::wrapping(2), MockNode::wrapping(1));
    assert!(one < two && one == MockNode::wrapping(1));
    assert_eq!((two.to_string(), two.id()), ("2".into(), 2));
}

#[mocky(extends(std::error::Error))]
trait Fault: Error + Send + Sync + 'static {}

#[test]
fn an_error_implies_display() {
    let fault = MockFault::new();
    fault.fmt.answers(|f| f.write_str("jammed"));
    let error = io::Error::other(fault);
    assert_eq!((error.to_string(), error.source().is_none()), ("jammed".into(), true));
}

#[mocky(extends(std::io::BufRead, std::io::Write, std::io::Seek, std::fmt::Write))]
trait File: BufRead + io::Write + Seek + fmt::Write {
    fn flush(&self) -> bool;
}

#[test]
fn each_required_method_of_io_is_recorded() {
    let mut file = MockFile::new();
    file.read.answers(|buf| (&b"ab"[..]).read(buf));
    file.fill_buf.returns_ok(b"line\nrest");
    file.write.returns_ok(1);
    file.seek.returns_ok(4);
    file.write_str.returns_ok(());
    file.write_flush.returns_ok(());
    file.file_flush.returns(true);

    let (mut bytes, mut line) = ([0; 3], String::new());
    file.read_exact(&mut bytes).unwrap();
    file.read_line(&mut line).unwrap();
    file.write_all(b"hi").unwrap();
    file.rewind().unwrap();
    fmt::Write::write_char(&mut file, 'x').unwrap();
    Write::flush(&mut file).unwrap();

    assert_eq!((&bytes, line.as_str(), File::flush(&file)), (b"aba", "line\n", true));
    file.consume.with(5).assert_once();
    assert_eq!(file.write.last().buf, b"i");
    assert_eq!(file.seek.last().pos, SeekFrom::Start(0));
    assert_eq!(file.write_str.last().s, "x");
    file.write_flush.assert_once();
}

#[test]
fn a_failure_spells_the_result_as_a_person_would() {
    let mut file = MockFile::new();
    crate::support::assert_call_fails(file.clone(), "/* io::Result<u64> */", || file.rewind());
}

mod rows {
    #[mocky::mocky(extends(core::iter::Iterator, std::cmp::PartialEq))]
    pub trait Rows: Iterator<Item: std::fmt::Debug> + PartialEq {}
}

#[mocky(extends(rows::Rows))]
trait Table: rows::Rows<Item = char> {
    fn first(&mut self) -> Option<Self::Item> {
        self.next()
    }
}

#[test]
fn a_subtrait_inherits_a_well_known_trait_and_fixes_its_type() {
    let (rows, mut table) = (rows::MockRows::<u8>::new(), MockTable::new());
    rows.next.returns_each([Some(1), None]);
    table.next.returns(Some('a'));
    assert_eq!((rows.collect::<Vec<_>>(), table.first()), (vec![1], Some('a')));
    assert!(table == table.clone());
}

#[mocky(extends(std::iter::Iterator))]
trait Words<'a>
where
    Self: Iterator<Item = &'a str>,
{
}

impl<'a> Words<'a> for std::vec::IntoIter<&'a str> {}

#[test]
fn an_item_may_borrow_and_a_wrapper_forwards_the_size() {
    let mut words = MockWords::new();
    words.next.returns(Some("tea"));
    assert_eq!(words.next(), Some("tea"));

    let mut words = MockWords::wrapping(vec!["a", "b"].into_iter());
    assert_eq!((words.size_hint(), words.next()), ((2, Some(2)), Some("a")));
    words.next.assert_once();
}

mocky::mock! {
    #[mocky(extends(std::future::Future, std::fmt::Debug), types(Output = T))]
    struct MockTask<T: Debug>;
    impl<T: Debug> MockTask<T> {
        fn abort(&self) -> Option<Self::Output>;
    }
}

#[tokio::test]
async fn a_declared_mock_has_blocks_beside_what_it_extends() {
    let task = MockTask::<u8>::new();
    task.abort.returns(Some(1));
    task.poll.returns(Poll::Ready(2));
    assert_eq!((task.abort(), task.clone().await), (Some(1), 2));
    task.poll.assert_once();
}

#[mocky]
trait Named {
    fn name(&self) -> String;

    fn title(&self) -> String {
        self.name().to_uppercase()
    }
}

mocky::mock! {
    #[mocky(extends(Named, std::error::Error))]
    struct MockRefusal;
    impl Display for MockRefusal {
        fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result;
    }
}

#[test]
fn a_declared_mock_extends_a_mocked_trait_and_replaces_an_implied_one() {
    let refusal = MockRefusal::new();
    refusal.name.returns("no".into());
    refusal.fmt.answers(|out| out.write_str("refused"));
    assert_eq!((refusal.title(), (&refusal as &dyn Error).to_string()), ("NO".into(), "refused".into()));
    refusal.title.assert_once();
}

mod namesakes {
    mod tower {
        #[mocky::mocky]
        pub trait Service {
            fn height(&self) -> u8;
        }
    }

    mod core {
        #[mocky::mocky]
        pub trait Read {
            fn page(&self) -> u8;
        }
    }

    #[mocky::mocky(extends(self::tower::Service, core::Read))]
    trait Library: tower::Service + core::Read {}

    #[test]
    fn a_users_trait_is_not_taken_for_a_well_known_one() {
        fn sum(library: &impl Library) -> u8 {
            library.height() + library.page()
        }
        let library = MockLibrary::new();
        library.height.returns(1);
        library.page.returns(2);
        assert_eq!(sum(&library), 3);
    }
}
