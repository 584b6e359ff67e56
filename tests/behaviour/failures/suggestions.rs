//! The line that a failure says to add compiles, and answers the call, whatever the method returns.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use futures::executor::block_on;

use crate::support::{Order, failure_of, order, panic_of};

#[track_caller]
fn assert_suggests(failure: &str, line: &str) {
    let compact = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(compact(failure.lines().last().unwrap()), compact(line), "in:\n{failure}");
}

/// Checks that the call's failure suggests this very statement, with `Type` in a comment for `Type = value`. The
/// statement is then compiled and run, and so is the call.
macro_rules! suggests {
    ($double:ident, $call:expr => [$($recorder:tt)*] $verb:ident($ty:ty = $value:expr)) => {
        let line = format!("{}.{}(/* {} */);", stringify!($($recorder)*), stringify!($verb), stringify!($ty));
        assert_suggests(&failure_of(&$double, || _ = $call), &line);
        let value: $ty = $value;
        $($recorder)*.$verb(value);
        _ = $call;
    };
    ($double:ident, $call:expr => $statement:expr) => {
        assert_suggests(&failure_of(&$double, || _ = $call), concat!(stringify!($statement), ";"));
        $statement;
        _ = $call;
    };
}

struct Permit;

#[mocky::mocky]
trait Shapes {
    fn plain(&self) -> u8;
    fn fallible(&self) -> io::Result<()>;
    fn unique(&self) -> Permit;
    fn local(&self) -> Box<dyn Fn()>;
    async fn awaited(&self) -> Option<Permit>;
    fn r#type(&self) -> u8;
    fn exit(&self) -> !;

    fn text(&self) -> &str;
    fn path(&self) -> &Path;
    fn slice(&self) -> &[u8];
    fn object(&self) -> &dyn Display;
    fn changed(&mut self) -> &mut Vec<u8>;
    fn found(&self) -> io::Result<&Order>;
    fn maybe_text(&self) -> Option<&str>;
    fn listed(&self) -> Vec<&Order>;
    fn constant(&self) -> &'static str;
    fn trimmed<'a>(&self, text: &'a str) -> &'a str;
    #[allow(clippy::mut_from_ref, reason = "an arena has this shape")]
    fn shared_mut(&self) -> &mut u8;

    fn shown(&self) -> impl Display;
    fn items(&self) -> impl Iterator<Item = u8>;
    fn typed<T: 'static>(&self) -> Option<u8>;
    fn parsed<T: Default>(&self) -> Option<T>;
    fn marked<M: Send + 'static>(&self, mark: M) -> u8;
    fn version() -> &'static str;
    fn pick(text: &str) -> &str;
}

#[test]
fn for_an_owned_result() {
    let shapes = MockShapes::new();
    suggests!(shapes, shapes.plain() => [shapes.plain] returns(u8 = 1));
    suggests!(shapes, shapes.fallible() => [shapes.fallible] returns(io::Result<()> = Ok(())));
    suggests!(shapes, shapes.unique() => [shapes.unique] returns(Permit = Permit));
    suggests!(shapes, shapes.local() => [shapes.local] returns(Box<dyn Fn()> = Box::new(|| ())));
    suggests!(shapes, block_on(shapes.awaited()) => [shapes.awaited] returns(Option<Permit> = None));
    suggests!(shapes, shapes.r#type() => [shapes.r#type] returns(u8 = 1));

    assert_suggests(&failure_of(&shapes, || shapes.exit()), r#"shapes.exit.panics("..");"#);
    shapes.exit.panics("..");
    assert_eq!(panic_of(|| shapes.exit()), "..");
}

#[test]
fn for_a_borrowed_result() {
    let mut shapes = MockShapes::new();
    suggests!(shapes, shapes.text() => [shapes.text] lends(String = "a".into()));
    suggests!(shapes, shapes.path() => [shapes.path] lends(PathBuf = "/".into()));
    suggests!(shapes, shapes.slice() => [shapes.slice] lends(Vec<u8> = vec![]));
    suggests!(shapes, shapes.object() => [shapes.object] lends(Box<dyn Display> = Box::new(1)));
    suggests!(shapes, shapes.found() => [shapes.found] lends(Order = order("tea", 1)));
    suggests!(shapes, shapes.maybe_text() => [shapes.maybe_text] returns(Option<&'static str> = Some("a")));
    suggests!(shapes, shapes.listed() => [shapes.listed] returns(Vec<&'static Order> = vec![]));
    suggests!(shapes, shapes.constant() => [shapes.constant] returns(&'static str = "a"));
    suggests!(shapes, shapes.trimmed("a") => [shapes.trimmed] returns(&'static str = "a"));
    suggests!(shapes, shapes.shared_mut() => [shapes.shared_mut] returns(&'static mut u8 = Box::leak(Box::new(1))));

    let clone = shapes.clone();
    suggests!(clone, shapes.changed() => [shapes.changed] lends(Vec<u8> = vec![]));
}

#[test]
fn for_a_result_that_the_signature_does_not_name() {
    let shapes = MockShapes::new();
    suggests!(shapes, shapes.shown() => [shapes.shown] returns(Box<dyn Display> = Box::new(1)));
    suggests!(shapes, shapes.items() => [shapes.items] returns(Box<dyn Iterator<Item = u8>> = Box::new(0..1)));
    suggests!(shapes, shapes.typed::<String>() => [shapes.typed.of::<String>()] returns(Option<u8> = None));
    suggests!(shapes, shapes.parsed::<u8>() => [shapes.parsed] returns(Option<mocky::Opaque> = Some(Default::default())));
    suggests!(shapes, shapes.marked(|| ()) => [shapes.marked] returns(u8 = 1));
}

#[test]
fn for_a_static_method_or_a_function() {
    let class = mocky::class::<MockShapes>();
    suggests!(class, MockShapes::version() => [class.version] returns(&'static str = "1"));
    suggests!(class, MockShapes::pick("a") => [class.pick] returns(&'static str = "a"));

    let function = mocky::function!(fn(text: &str) -> &str);
    suggests!(function, function.as_fn()("a") => [function] returns(&'static str = "a"));
}

#[test]
fn for_a_strict_double() {
    #[mocky::mocky(strict)]
    trait Loop {
        fn tick(&self);
        fn chained(&self) -> &Self;
    }

    struct Stack(Vec<u8>);

    #[mocky::spy(strict)]
    impl Stack {
        fn top(&mut self) -> &mut u8 {
            &mut self.0[0]
        }
    }

    let mock = MockLoop::new();
    suggests!(mock, mock.tick() => mock.tick.returns(()));
    suggests!(mock, mock.chained() => mock.chained.calls_original());

    let (spy, mut stack) = (Stack::spy_top(), Stack(vec![]));
    suggests!(spy, stack.top() => [spy] returns(&'static mut u8 = Box::leak(Box::new(1))));
}

#[test]
fn for_a_guard_that_was_never_bound() {
    let flush = mocky::function!(fn());
    assert!(panic_of(|| _ = flush.expect_times(1)).contains("write `let _expected = ..`"));
}

#[test]
fn for_a_named_mock() {
    let (near, shapes) = (MockShapes::new(), MockShapes::new());
    mocky::named(&near, "near");
    mocky::named(&shapes, "the far one");
    suggests!(near, near.plain() => [near.plain] returns(u8 = 1));
    suggests!(shapes, shapes.plain() => [shapes.plain] returns(u8 = 1));
}
