//! Workloads whose cost must grow no faster than their size. `peers.py growth` builds and runs this.

use std::hint::black_box;
use std::pin::Pin;
use std::task::{Context, Waker};

struct Request(u64);

/// Has no `Clone`, so the log keeps its text.
#[derive(Debug)]
struct Report(#[allow(dead_code)] Vec<u64>);

#[derive(Clone, Debug, PartialEq)]
struct Id(u64);

#[mocky::mocky]
trait Store {
    fn get(&self, id: u64) -> u64;
    fn find(&self, name: &str) -> u64;
    fn load(&self, id: &Id) -> u64;
    fn fetch(&self, request: &Request) -> Pin<Box<dyn Future<Output = u64>>>;
    fn publish(&self, report: &Report);
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let (store, size) = (MockStore::new(), arguments[2].parse::<u64>().unwrap());
    let each = |step: &dyn Fn(u64)| (0..size).for_each(step);
    mocky::lenient(&store);
    match arguments[1].as_str() {
        "assert_times" => each(&|n| {
            store.get(n);
            store.get.assert_times(n as usize + 1);
        }),
        "nth" => {
            each(&|n| _ = store.get.nth(n as usize).returns(n));
            each(&|n| assert_eq!(store.get(0), n));
        }
        "boxed_queue" => {
            each(&|n| _ = store.fetch.returns_once(n));
            each(&|n| {
                let request = Request(n);
                assert_eq!(
                    store.fetch(&request).as_mut().poll(&mut Context::from_waker(Waker::noop())),
                    request.0.into()
                );
            });
        }
        "with_number" => {
            each(&|n| _ = store.get.with(n).returns(n));
            each(&|n| assert_eq!(store.get(n), n));
        }
        "with_text" => {
            each(&|n| _ = store.find.with(n.to_string()).returns(n));
            each(&|n| assert_eq!(store.find(&n.to_string()), n));
        }
        "with_struct" => {
            each(&|n| _ = store.load.with(Id(n)).returns(n));
            each(&|n| assert_eq!(store.load(&Id(n)), n));
        }
        "query_number" => {
            each(&|n| _ = store.get(n));
            each(&|n| store.get.with(n).assert_once());
        }
        "query_struct" => {
            each(&|n| _ = store.load(&Id(n)));
            each(&|n| store.load.with(Id(n)).assert_once());
        }
        "paused_debug" => {
            let report = Report((0..100_000).collect());
            store.publish.record(false);
            each(&|_| store.publish(black_box(&report)));
        }
        other => panic!("no workload is called {other}"),
    }
}
