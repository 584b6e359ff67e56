use mocky::function;

use crate::support::*;

#[test]
fn the_closure_goes_wherever_a_callback_does() {
    fn twice(callback: impl Fn(&str) -> usize + Clone + Send + Sync + 'static) -> usize {
        callback("a") + callback.clone()("bc")
    }
    let length = function!(fn(text: &str) -> usize);
    length.answers(|text| text.len());
    assert_eq!(twice(length.as_fn()), 3);
    mocky::assert_order!(length.with("a"), length.with("bc"));
    mocky::reset(&length);
    length.assert_never();
}

#[test]
fn parameters_may_be_unnamed_and_results_may_borrow() {
    let trim = function!(fn(&str) -> &str);
    trim.answers(|text| text.trim());
    assert_eq!(trim.as_fn()(&String::from(" a ")), "a");
    assert_eq!(trim.last().arg0, " a ");

    let second = function!(for<'a> fn(first: &str, second: &'a str) -> &'a str);
    second.answers(|_, second| second);
    assert_eq!(second.as_fn()("a", "b"), "b");
}

#[test]
fn it_may_be_async() {
    let fetch = function!(async fn(url: &str) -> usize);
    fetch.answers(|url| url.len());
    let future = fetch.as_fn()(&String::from("abc"));
    fetch.assert_never();
    assert_eq!(futures::executor::block_on(future), 3);
}

#[test]
fn an_unstubbed_one_fails() {
    let answer = function!(fn() -> u8);
    assert_call_fails(&answer, "function() has no answer", answer.as_fn());
}
