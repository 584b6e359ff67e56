//! Without the feature mocky does not know serde, and goes by the trait's name.

use std::panic::{AssertUnwindSafe, catch_unwind};

trait Serialize {}
impl Serialize for u8 {}

#[mocky::mocky]
trait Http {
    fn post(&self, body: impl Serialize);
}

fn main() {
    let http = MockHttp::new();
    http.post(7);

    let payload = catch_unwind(AssertUnwindSafe(|| http.post.last().body.clone())).unwrap_err();
    assert_eq!(
        payload.downcast_ref::<String>().unwrap(),
        "cannot read `body`: `u8` was not copied, because it is generic. It is `Serialize`, so turn on mocky's `serde` \
         feature to read it as JSON"
    );
}
