//! Mocks and spies for Rust: stub, act, then ask what happened.
//!
//! ```
//! #[mocky::mocky]
//! trait Prices {
//!     fn of(&self, item: &str) -> Option<u32>;
//! }
//!
//! fn total(prices: &impl Prices, items: &[&str]) -> u32 {
//!     items.iter().filter_map(|item| prices.of(item)).sum()
//! }
//!
//! let prices = MockPrices::new();
//! prices.of.returns(None);
//! prices.of.with("tea").returns(Some(3));
//!
//! assert_eq!(total(&prices, &["tea", "moon", "tea"]), 6);
//!
//! prices.of.with("tea").assert_times(2);
//! assert_eq!(prices.of.call(1).item, "moon");
//! ```
//!
//! `prices.of(..)` is the call, and the field `prices.of` is its [`Recorder`], which holds that method's stubs and logs
//! its calls. Spies and callbacks have recorders too, so that page lists all the ways to stub and check a call.
//!
//! | To replace | Use |
//! | --- | --- |
//! | a trait, or a type's impl blocks | [`#[mocky]`](macro@mocky), and [`#[mocky::double]`](macro@double) to import it |
//! | a foreign trait or type, or several traits | [`mock!`] |
//! | constructors, static methods and the instances that code builds | [`class`] |
//! | real code, or only to watch it | [`#[mocky::spy]`](macro@spy) |
//! | a callback | [`function!`] |
//!
//! The `serde` feature lets a test answer a `DeserializeOwned` result with JSON, and read a `Serialize` argument. See
//! [`Opaque`].

#![forbid(unsafe_code)]

/// Fails a test at its end if one of its mocks had a failed call or has an unmet call count.
///
/// A mock that is leaked, is part of an `Arc` cycle, or drops in another thread or task cannot fail its test. Its
/// failures then fail the run, as the process exits. With this attribute they fail the test itself. It covers every
/// mock made on the test's thread or in its [`Scope`].
///
/// It combines with other test attributes as [`isolated`](macro@isolated) does. If mocky is not at `::mocky`, pass
/// `crate = path`.
///
/// ```test_harness
/// #[mocky::checked]
/// #[test]
/// #[should_panic = "has no answer"]
/// fn a_lost_thread_still_fails_the_test() {
///     let size = mocky::function!(fn() -> u8);
///     _ = std::thread::spawn(move || size.as_fn()()).join();
/// }
/// ```
pub use mocky_macros::checked;

/// Imports the mocks of the named types under their real names.
///
/// It applies under `cfg(test)`, or under the `cfg(..)` it is given. Groups and renames work, and functions, modules
/// and constants in a group are imported as they are.
///
/// Tests then never use the real type, so the compiler may call it dead code: add `#[cfg_attr(test, allow(dead_code))]`.
///
/// ```test_harness
/// mod db {
///     pub struct Database;
///
///     #[cfg_attr(test, mocky::mocky)]
///     impl Database {
///         pub fn version() -> u8 { 1 }
///     }
/// }
///
/// #[cfg_attr(test, mocky::double)]
/// use db::Database;
///
/// #[test]
/// fn the_name_means_the_mock() {
///     let class = mocky::class::<Database>();
///     class.version.returns(2);
///     assert_eq!(Database::version(), 2);
/// }
/// ```
pub use mocky_macros::double;

/// Mocks a callback: makes a [`Function`], which is a [`Recorder`] whose `as_fn()` gives the closure to pass.
///
/// The signature may start with `async` or `for<'a>`. If mocky is not at `::mocky`, put `crate = path,` before it.
///
/// ```
/// let keep = mocky::function!(fn(word: &str) -> bool);
/// keep.answers(|word| word.len() > 1);
///
/// let keep_fn = keep.as_fn();
/// assert_eq!(["a", "bc"].into_iter().filter(|word| keep_fn(word)).count(), 1);
/// assert_eq!(keep.last().word, "bc");
/// ```
pub use mocky_macros::function;

/// Runs a test in a process of its own, where its spies and [`class`] stubs apply on every thread.
///
/// It implies [`#[mocky::checked]`](macro@checked), and works with `#[should_panic]`, `Result` tests, async test
/// attributes and cargo-nextest. A failure shows the process's output. If mocky is not at `::mocky`, pass
/// `crate = path`.
///
/// Both attributes work above or below those of tokio, test-case and serial_test. With rstest, put them above
/// `#[rstest]` or below the last `#[case]`, where they cover every case and any `#[timeout]`. Directly above a
/// `#[case]`, they apply to that case alone.
///
/// The test's output is captured, or shown at once under `--nocapture`. The test does not wait for processes that it
/// started, and what they print after it ends is discarded.
///
/// ```test_harness
/// #[mocky::spy]
/// fn now() -> u64 { 0 }
///
/// #[mocky::isolated]
/// #[test]
/// fn every_thread_sees_the_spy() {
///     let clock = spy_now();
///     clock.returns(7);
///     assert_eq!(std::thread::spawn(now).join().unwrap(), 7);
/// }
/// ```
pub use mocky_macros::isolated;

/// Declares one mock of foreign traits, of several traits, or of a foreign type.
///
/// Each method that ends in `;` gets a recorder. One with a body is ordinary code, and is neither stubbed nor logged.
/// If two methods have one name, each recorder starts with its trait's name, as in `display_fmt`.
///
/// The struct takes the options `extends`, `types`, `consts`, `strict` and `crate` of [`#[mocky]`](macro@mocky).
/// Methods take that macro's inner attributes, such as `#[mocky(name = ..)]`. An impl block for a trait in `extends`, or
/// for one of its supertraits, is used in place of the generated one.
///
/// Deriving `Clone`, `Debug` or `Default` changes nothing, since every mock has them. To stub `Debug`, write an impl that
/// lists `fmt`. Until you stub it, it prints the mock's name.
///
/// ```
/// use std::io::{self, Write};
///
/// mocky::mock! {
///     pub struct MockSocket;
///     impl Write for MockSocket {
///         fn write(&mut self, bytes: &[u8]) -> io::Result<usize>;
///         fn flush(&mut self) -> io::Result<()>;
///     }
///     impl MockSocket {
///         pub fn port(&self) -> u16;
///     }
/// }
///
/// let mut socket = MockSocket::new();
/// socket.write.returns_ok(2);
/// socket.write_all(b"abcd").unwrap();
/// assert_eq!(socket.write.last().bytes, b"cd");
/// ```
pub use mocky_macros::mock;

/// Generates `MockX`, with one public [`Recorder`] field per method, and leaves the item as it is.
///
/// It goes on a trait, an impl block or an inline module. In a module, each type gets one mock for all its impl blocks.
///
/// | Option | |
/// | --- | --- |
/// | `name = Name` | the mock's name |
/// | `crate = path` | where mocky is, if not at `::mocky` |
/// | `extends(Super, ..)` | supertraits to mock too; each has `#[mocky]` itself, or is a well-known one such as `std::io::Read` or `tower::Service` |
/// | `consts(NAME = value, ..)` | values for associated consts |
/// | `types(Name = Type, ..)` | sets associated types, which otherwise become type parameters of the mock |
/// | `strict` | a call that no stub takes fails, even one that returns `()`, has a provided body or is static |
/// | `siblings` | on a module: its mocks take and return each other, in place of the real types |
/// | `extendable = false` | omits the hidden macro through which `extends` finds this trait. Use it if that macro clashes with a derive of the trait's name |
///
/// These attributes go inside the item:
///
/// | Attribute | On | |
/// | --- | --- | --- |
/// | `#[mocky(skip)]` | a parameter, a method, or a block in a module | leaves it unrecorded or unmocked |
/// | `#[mocky(name = field)]` | a method | the recorder's name |
/// | `#[mocky(returns = Type)]` | a method | the type that stubs give for an `impl Trait` result |
/// | `#[mocky(concrete)]` | a generic method | shows stubs each argument that would be an [`Opaque`] as a trait object of its bounds |
/// | `#[mocky(awaited)]` | a method that returns a boxed `Self::Future` | treats it as an async method, so that closures return the output and not the future |
///
/// ```
/// use mocky::mocky;
///
/// #[mocky]
/// trait Named {
///     fn name(&self) -> &str;
/// }
///
/// #[mocky(extends(Named), consts(LIMIT = 2))]
/// trait Queue: Named {
///     type Job;
///     const LIMIT: usize;
///     fn pop(&mut self) -> Option<Self::Job>;
/// }
///
/// let mut queue = MockQueue::<u8>::new();
/// queue.name.returns("mail");
/// queue.pop.returns_each([Some(1), None]);
/// assert_eq!((queue.pop(), queue.pop(), queue.name()), (Some(1), None, "mail"));
/// ```
///
/// Under `concrete`, a stub can call the methods of a generic argument's bound:
///
/// ```
/// #[mocky::mocky]
/// trait Reporter {
///     #[mocky(concrete)]
///     fn report<E: std::fmt::Debug>(&self, error: &E) -> String;
/// }
///
/// let reporter = MockReporter::new();
/// reporter.report.answers(|error: &dyn std::fmt::Debug| format!("{error:?}"));
/// assert_eq!(reporter.report(&Some(1)), "Some(1)");
/// ```
pub use mocky_macros::mocky;

/// Lets tests watch and override real functions.
///
/// For each function it generates an installer, `spy_function()` or `Type::spy_method()`. A test calls that to get a
/// [`Spy`]: a guard that logs the function's calls and holds its stubs until it drops.
///
/// It goes on a function, an impl block, an extern block or an inline module. With no spy installed, the code behaves
/// as written. `#[mocky(skip)]` leaves out a parameter, a function or a block.
///
/// | Option | |
/// | --- | --- |
/// | `name = ..` | on a function, the installer's name; on an impl, a new type to hold the installers |
/// | `guard = Name` | on a function, an alias for its guard's type; a method takes `#[mocky(guard = Name)]` |
/// | `wraps = path` | on a module: re-exports that one, with the listed functions open to spies |
/// | `strict` | the body runs only by `calls_original()` or `cx.original(..)`, and a call with no spy installed fails |
/// | `crate = path` | where mocky is, if not at `::mocky` |
///
/// ```
/// #[mocky::spy]
/// fn roll(sides: u32) -> u32 {
///     sides / 2
/// }
///
/// let dice = spy_roll();
/// dice.with(20).returns(1);
/// assert_eq!([roll(20), roll(6)], [1, 3]);
/// dice.assert_times(2);
///
/// drop(dice);
/// assert_eq!(roll(20), 10);
/// ```
///
/// # Names
///
/// An impl needs `name = Spies` if its type belongs to another crate, has two methods of the same name, or is written
/// like `Name<T::Item>`. In a spied module, mocky names that type for you, after the impl's: `SpyTypeTrait`.
///
/// `guard = Name` declares an alias beside the function or the impl, with the function's visibility. For a generic type,
/// it takes the impl's parameters in order: `LengthSpy<u8>`. Where `mocky::spy` is under `cfg_attr`, the inner attribute
/// must be too: `#[cfg_attr(test, mocky(guard = LengthSpy))]`.
///
/// # Methods that are more general than their trait
///
/// Rust lets an impl's method be more general than its trait declares. For example, it may return `&'static str` where
/// the trait says `&str`. A spy normally calls the real body through the trait, which does not compile for such a method.
///
/// mocky cannot see the trait, so it guesses. It reaches the body by another route if the method has one of these signs:
///
/// - a `'static` borrow in the result;
/// - a type parameter with no bound;
/// - a `&str` or slice parameter, if its name starts with `_` or the trait is one of serde's.
///
/// The spy fails to compile if a more general method has none of these signs, or has a borrowing type in its bounds or
/// in the trait's arguments. A sign on an ordinary method is harmless, except that its panics point into its body even
/// if the trait says `#[track_caller]`. Repeat the attribute on the impl's method.
pub use mocky_macros::spy;

#[doc(inline)]
pub use mocky_runtime::{
    Call, Capture, Class, Cx, Doubles, Entered, Expectation, Function, Gate, Intercept, Mock, Opaque, Outcome,
    Recorded, Recorder, Reply, Scope, Sequence, Signature, Spy, Timeline, Times, assert_no_other_calls, assert_order,
    assert_stubs_used, bounds, class, clear_calls, explain, lenient, matchers, named, property, record_values, reset,
    strict, take_failures, verify,
};

#[doc(hidden)]
pub mod __private {
    pub use mocky_macros::extend;
    pub use mocky_runtime::__private::*;
}
