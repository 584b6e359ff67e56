//! Spellings that only today's trait solver infers. The other tests name the open type, as the next one needs.

use mocky::matchers::{any, any_of, contains, not};

use crate::support::{Order, order};

#[mocky::mocky]
trait Api {
    fn page(&self, cursor: Option<&str>);
    fn amend(&self, order: Option<&Order>, entry: (&str, Option<&u8>));
    fn tag(&self, tags: &[Option<&str>], names: Vec<String>, orders: &[Order]);
    fn finish(&self, outcome: Result<&str, u8>);
    async fn read(&self, key: &str, buffer: &mut [u8]) -> usize;
}

#[test]
fn an_open_type_is_the_recorded_one() {
    let api = MockApi::new();
    api.page(None);
    api.page(Some("a"));
    api.amend(Some(&order("tea", 1)), ("k", None));
    api.tag(&[None], vec![], &[]);

    api.page.with(None).assert_once();
    api.page.with(&None).assert_once();
    api.page.with(Some("a".into())).assert_once();
    api.page.with(any_of([None, Some("a")])).assert_times(2);
    api.amend.with(not(None), ("k", None)).assert_once();
    api.finish.with(Ok("done")).assert_never();
    api.finish.with(Err(1)).assert_never();
    api.tag.with(contains(None), vec![], &[][..]).assert_once();
    api.tag.with([], any(), any()).assert_never();
    api.tag.with(contains(Default::default()), any(), any()).assert_once();
    assert_eq!(api.page.first().cursor, None);
    assert_eq!(api.page.last().cursor, Some("a".into()));
}

#[tokio::test]
async fn an_async_closure_that_borrows_needs_no_types() {
    let api = MockApi::new();
    let mut buffer = [0; 2];
    api.read.answers_async(async |key, buffer| {
        tokio::task::yield_now().await;
        buffer.copy_from_slice(key.as_bytes());
        key.len()
    });

    assert_eq!(api.read("ab", &mut buffer).await, 2);
    assert_eq!(&buffer, b"ab");
}
