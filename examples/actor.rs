//! An actor that asks a remote store, tested with `intercept`: the test receives each request, and then decides its reply.

use std::collections::HashMap;
use std::io;

use tokio::sync::{mpsc, oneshot};

/// What the actor sends. It is not `Clone`, so the log could not keep it.
struct Request {
    key: String,
}

#[mocky::mocky]
trait Store: Send + Sync + 'static {
    fn fetch(&self, request: Request) -> impl Future<Output = io::Result<u32>> + Send;
}

type Lookup = (String, oneshot::Sender<Option<u32>>);

/// Serves lookups from memory, and asks the store only for keys that it has not seen.
fn spawn_cache(store: impl Store) -> mpsc::UnboundedSender<Lookup> {
    let (sender, mut lookups) = mpsc::unbounded_channel::<Lookup>();
    tokio::spawn(async move {
        let mut known = HashMap::new();
        while let Some((key, reply)) = lookups.recv().await {
            if !known.contains_key(&key)
                && let Ok(value) = store.fetch(Request { key: key.clone() }).await
            {
                known.insert(key.clone(), value);
            }
            let _caller_left = reply.send(known.get(&key).copied());
        }
    });
    sender
}

fn look_up(cache: &mpsc::UnboundedSender<Lookup>, key: &str) -> oneshot::Receiver<Option<u32>> {
    let (reply, answer) = oneshot::channel();
    cache.send((key.to_owned(), reply)).expect("the actor runs");
    answer
}

async fn a_failed_fetch_is_tried_again_and_a_good_one_is_kept() -> MockStore {
    let store = MockStore::new();
    let fetches = store.fetch.intercept();
    let cache = spawn_cache(store.clone());
    let answers = [(); 3].map(|()| look_up(&cache, "tea"));

    let (call, reply) = fetches.take_async().await;
    assert_eq!(call.request.key, "tea");
    reply.send(Err(io::ErrorKind::TimedOut.into()));

    let (_, reply) = fetches.take_async().await;
    reply.send(Ok(7));

    let [first, second, third] = answers;
    assert_eq!([first.await, second.await, third.await], [Ok(None), Ok(Some(7)), Ok(Some(7))]);
    store.fetch.assert_times(2);
    store
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    print!("{}", mocky::explain(a_failed_fetch_is_tried_again_and_a_good_one_is_kept().await));
}

#[test]
fn the_example_holds() {
    main();
}
