//! `Serialize` arguments, under the `serde` feature.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Debug;

use mocky::{Opaque, mocky};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::support::*;

#[mocky]
trait Http {
    fn post<B: Serialize + ?Sized>(&self, path: &str, body: &B) -> u16;
    fn batch<B: Serialize>(&self, bodies: &[B], #[mocky(skip)] secret: impl Serialize);
    fn shown(&self, body: impl Serialize + Debug);
    fn typed<B: Serialize + 'static>(&self, body: B) -> u16;
    fn echo<B: Serialize>(&self, body: B) -> B;
    async fn later(&self, body: impl Serialize + Send) -> u16;
}

#[test]
fn the_json_is_logged_read_and_matched() {
    let http = MockHttp::new();
    http.post.answers(|_, body| body.deserialized::<Vec<u16>>()[0]);
    http.post.with("/a", Opaque::json(r#"{ "b": 2, "a": 1 }"#)).returns(1);
    http.post.when(|_, body| body.deserialized::<Value>() == "é").returns(2);
    let map = BTreeMap::from([("a", 1), ("b", 2)]);
    assert_eq!([http.post("/a", &map), http.post("/b", "é"), http.post("/c", &[3])], [1, 2, 3]);

    assert!(mocky::explain(&http).to_string().contains(r#"{"a":1,"b":2}"#));
    assert_eq!(http.post.call(1).body.deserialized::<String>(), "é");
    assert_eq!(http.post.last().body, json!([3]));
    http.post.with("/c", json!([3])).assert_once();
    assert_panics("[3]", || http.post.with("/c", json!([4])).assert_once());
    assert_panics("cannot read [3] as `u8`", || http.post.last().body.deserialized::<u8>());
}

#[tokio::test]
async fn in_every_position() {
    let http = MockHttp::new();
    http.echo.answers(|body| if body == json!(1) { body } else { Opaque::default() });
    http.typed.answers(|body| body.deserialized::<(u16,)>().0);
    http.later.answers_async(async |body| body.deserialized());
    http.batch(&[(1, 'a')], "key");
    http.shown(Some(1));
    assert_eq!((http.echo(1), http.typed((2,)), http.typed(vec![3_u8]), http.later(4).await), (1, 2, 3, 4));

    assert_eq!(format!("{:?} {:?}", http.batch.last().bodies, http.batch.last().secret), r#"[[1,"a"]] _"#);
    assert_eq!((format!("{:?}", http.shown.last().body), http.shown.last().body.deserialized()), ("Some(1)".into(), 1));
    assert_eq!(format!("{:?}", http.typed.call(0).body), "[2]");
    assert_eq!(http.typed.call(0).body, json!([2]));
}

/// Counts its serializations, and panics in them if the count began at 100.
struct Watched(Cell<u8>);

impl Serialize for Watched {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        assert!(self.0.get() < 100);
        serializer.serialize_u8(self.0.replace(self.0.get() + 1))
    }
}

struct Endless;

impl Serialize for Endless {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [Endless].serialize(serializer)
    }
}

#[test]
fn a_value_with_no_json_fails_only_who_reads_it() {
    let http = MockHttp::new();
    http.post.returns(1);
    http.post("", &Watched(Cell::new(100)));
    http.post("", &Endless);
    http.post("", &BTreeMap::from([((1, 2), 3)]));
    for (index, why) in ["panicked", "no end", "key must be a string"].into_iter().enumerate() {
        assert_panics(why, || http.post.call(index).body.deserialized::<Value>());
    }
    assert_panics("panicked", || http.post.with("", json!(1)).assert_never());
}

#[test]
fn without_values_it_is_serialized_only_for_a_stub() {
    let (http, body) = (MockHttp::new(), Watched(Cell::new(0)));
    http.post.record_values(false).returns(9);
    assert_eq!((http.post("", &body), body.0.get()), (9, 0));
    http.post.answers(|_, body| body.deserialized());
    assert_eq!((http.post("", &body), body.0.get()), (0, 1));
    assert_panics("record_values", || http.post.last().body.deserialized::<u8>());
}

#[mocky]
trait Sink {
    fn put(&self, value: &impl Serialize) -> usize;
}

struct Counter;

#[mocky::spy]
impl Sink for Counter {
    fn put(&self, value: &impl Serialize) -> usize {
        serde_json::to_string(value).unwrap().len()
    }
}

#[test]
fn wrappers_and_spies_log_it_and_pass_it_on() {
    let (wrapper, spy) = (MockSink::wrapping(Counter), Counter::spy_put());
    assert_eq!(wrapper.put(&[1, 2]), 5);
    wrapper.put.with(json!([1, 2])).assert_once();
    spy.with(json!([1, 2])).assert_once();
}

#[tokio::test]
async fn a_stand_in_serializes_again_with_its_keys_in_order() {
    struct Unsorted;

    impl Serialize for Unsorted {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map([("z", json!([1, -2, 0.5])), ("a", json!({ "é": null, "t": true }))])
        }
    }

    let http = MockHttp::new();
    http.later.answers(|body| {
        assert_eq!(serde_json::to_string(&body).unwrap(), serde_json::to_string(&Unsorted).unwrap());
        200
    });

    assert_eq!(http.later(Unsorted).await, 200);
    assert!(serde_json::to_string(&Opaque::default()).unwrap_err().to_string().contains("has JSON"));
}
