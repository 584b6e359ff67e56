//! Logging must not change the code under test, and can be told to leave values alone.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use futures::executor::block_on;
use mocky::matchers::any;
use mocky::{Outcome, function, mocky};

use crate::support::*;

/// Counts how often it is cloned or printed.
#[derive(Default)]
struct Touchy(u8, Arc<Mutex<u32>>);

impl Touchy {
    fn touch(&self) {
        *self.1.lock().unwrap() += 1;
    }

    fn twin(&self) -> Self {
        Self(self.0, Arc::clone(&self.1))
    }
}

impl PartialEq for Touchy {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Clone for Touchy {
    fn clone(&self) -> Self {
        self.touch();
        self.twin()
    }
}

impl fmt::Debug for Touchy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Touchy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.touch();
        write!(f, "{}", self.0)
    }
}

impl AsRef<Touchy> for Touchy {
    fn as_ref(&self) -> &Self {
        self
    }
}

#[mocky]
trait Sink {
    fn show(&self, value: impl AsRef<Touchy>);
    fn open(settings: &Touchy) -> Self;
    fn put(&self, key: &str, value: Touchy) -> Touchy;
    fn put_all(&self, values: &[Touchy], label: impl fmt::Display, other: impl fmt::Debug);
    async fn send(&self, value: &Touchy) -> Option<Touchy>;
}

fn touches_under(setting: fn(&MockSink)) -> u32 {
    let (sink, value) = (MockSink::new(), Touchy::default());
    setting(&sink);
    sink.put.with("a", Touchy::default()).times(1).answers(|_, value| value);
    sink.send.with(Touchy::default()).times(1).answers(|value| Some(value.twin()));
    sink.show.with(Touchy::default()).times(1);
    sink.show(&value);
    sink.put("a", value.twin());
    sink.put_all(&[value.twin()], &value, &value);
    block_on(sink.send(&value));
    *value.1.lock().unwrap()
}

#[test]
fn no_clone_debug_or_display_runs_and_stubs_still_match() {
    assert!(touches_under(|_| ()) > 0);
    assert_eq!(touches_under(|sink| mocky::record_values(sink, false)), 0);
    assert_eq!(
        touches_under(|sink| _ =
            (sink.show.record(false), sink.put.record(false), sink.put_all.record(false), sink.send.record(false))),
        0
    );
}

#[test]
fn counts_order_and_outcomes_are_kept_but_no_value() {
    let shop = MockShop::new();
    mocky::record_values(&shop, false);
    shop.price.returns(2);
    assert_eq!(shop.total(1, 3), 6);
    mocky::assert_order!(shop.total, shop.price.with(any()));
    assert_eq!(shop.price.last().outcome(), Outcome::Returned);
    assert_panics("record_values(false)", || *shop.price.last().id);
    assert_panics("record_values(false)", || *shop.price.last().returned());
    assert_panics("record_values(false)", || shop.price.with(9).assert_never());
}

#[test]
fn the_later_of_the_two_settings_wins_and_a_reset_keeps_it() {
    let shop = MockShop::new();
    mocky::lenient(&shop);
    shop.total.record_values(true);
    mocky::record_values(&shop, false);
    shop.price.record_values(true);
    mocky::reset(&shop);
    shop.total(1, 2);
    assert_eq!(
        mocky::explain(&shop).to_string(),
        "1. MockShop.total(id: _, count: _)\n2. MockShop.price(id: 1) -> 0\n"
    );
}

#[test]
fn a_class_passes_it_to_its_instances() {
    let (sinks, value) = (mocky::class::<MockSink>(), Touchy::default());
    mocky::record_values(&sinks, false);
    MockSink::open(&value).put_all(&[value.twin()], 1, 2);
    assert_eq!((*value.1.lock().unwrap(), sinks.instance(0).put_all.count()), (0, 1));
}

#[test]
fn a_copy_that_a_matcher_needs_is_gone_before_the_answer() {
    let share = function!(fn(data: Option<&Arc<u8>>) -> usize);
    share.record_values(false).with(Some(Arc::new(1))).answers(|data| data.map_or(0, Arc::strong_count));
    assert_eq!(share.as_fn()(Some(&Arc::new(1))), 1);
}

#[test]
fn a_clone_that_panics_leaves_only_a_name() {
    let (look, items) = (function!(fn(items: &RefCell<Order>)), RefCell::new(order("tea", 1)));
    let _borrowed = items.borrow_mut();
    look.as_fn()(&items);
    assert_panics("copying it panicked", || look.last().items.borrow().count);
}

#[derive(Debug)]
struct Ring(RefCell<Option<Rc<Ring>>>);

/// Prints itself for ever, whatever the writer says.
struct Stubborn;

impl fmt::Display for Stubborn {
    #[allow(clippy::recursive_format_impl)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        _ = f.write_str("(");
        write!(f, "{self}")
    }
}

#[test]
fn text_with_no_end_is_cut() {
    let (look, ring) = (function!(fn(ring: &Ring, text: &dyn fmt::Display)), Rc::new(Ring(RefCell::new(None))));
    *ring.0.borrow_mut() = Some(Rc::clone(&ring));
    look.as_fn()(&ring, &Stubborn);
    let text = format!("{:?}", look.last().ring);
    assert!(text.starts_with("Ring(RefCell { value: Some(Ring(") && text.ends_with('…'), "{text}");
    assert_panics("was not copied", || look.last().text.len());
    ring.0.take();
}

#[mocky]
trait Plugin: Send {
    fn name(&self) -> String;
    fn clone_box(&self) -> Box<dyn Plugin>;
}

impl fmt::Debug for dyn Plugin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}

impl Clone for Box<dyn Plugin> {
    fn clone(&self) -> Self {
        self.clone_box()
    }
}

#[test]
fn a_call_from_debug_takes_only_a_lasting_value_and_leaves_no_trace() {
    let (add, plugin) = (function!(fn(plugin: &Mutex<Box<dyn Plugin>>)), MockPlugin::new());
    let shared = Mutex::new(Box::new(plugin.clone()) as Box<dyn Plugin>);
    plugin.name.times(1).returns("counted".into());
    plugin.name.returns_once("once".into());
    add.as_fn()(&shared);
    plugin.name.returns("lasting".into());
    add.as_fn()(&shared);

    assert_eq!(format!("{:?}", add.first().plugin), "<Mutex<Box<dyn Plugin>>>");
    assert!(format!("{:?}", add.last().plugin).contains("lasting"));
    assert!(!shared.is_poisoned());
    plugin.name.assert_never();
    assert_eq!(plugin.name(), "counted");
}

#[test]
fn clone_box_does_not_recurse_through_the_log() {
    let plugin = MockPlugin::new();
    plugin.clone_box.answers_with(|cx| Box::new(cx.this().clone()));
    let _copy = (Box::new(plugin.clone()) as Box<dyn Plugin>).clone();
    plugin.clone_box.assert_once();
}

#[test]
fn next_sees_the_calls_after_a_clear() {
    let ping = function!(fn());
    ping.as_fn()();
    let later = ping.next(1);
    ping.clear_calls();
    later.assert_never();
    ping.as_fn()();
    later.assert_once();
}
