use std::sync::Barrier;
use std::thread;

use mocky::{Scope, class, mocky, spy};

use crate::support::*;

#[spy]
fn now() -> usize {
    0
}

#[mocky]
trait Service {
    fn start() -> Self;
    fn version() -> usize;
    fn port(&self) -> usize;
}

#[test]
fn sixteen_threads_stub_the_same_function_and_class() {
    let all_installed = Barrier::new(16);
    thread::scope(|scope| {
        for id in 1..=16 {
            let all_installed = &all_installed;
            scope.spawn(move || {
                let (clock, services) = (spy_now(), class::<MockService>());
                clock.returns(id);
                services.version.returns(id);
                services.every(move |service| _ = service.port.returns(id));
                all_installed.wait();
                assert!((0..100).all(|_| [now(), MockService::version(), MockService::start().port()] == [id; 3]));
                assert_eq!((clock.count(), services.count()), (100, 100));
            });
        }
    });
}

#[test]
fn a_panic_leaves_nothing_installed() {
    assert_panics("midway", || {
        let (clock, services) = (spy_now(), class::<MockService>());
        clock.returns(1);
        services.version.returns(1);
        panic!("midway");
    });
    assert_eq!(now(), 0);
    assert_panics("no class guard", MockService::version);
}

#[test]
fn a_thread_sees_the_scope_only_while_inside_and_as_it_is_then() {
    let scope = Scope::current();
    let (clock, services) = (spy_now(), class::<MockService>());
    clock.returns(1);
    let seen = thread::spawn(move || {
        let (before, entered) = (now(), scope.enter());
        let inside = (now(), MockService::start());
        drop(entered);
        [before, inside.0, now()]
    });
    assert_eq!((seen.join().unwrap(), clock.count(), services.count()), ([0, 1, 0], 1, 1));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_wrapped_task_keeps_the_scope_across_awaits_and_its_drop() {
    struct CallsOnDrop;

    impl Drop for CallsOnDrop {
        fn drop(&mut self) {
            now();
        }
    }

    let clock = spy_now();
    clock.returns(1);
    let task = Scope::current().wrap(async {
        tokio::task::yield_now().await;
        now()
    });
    assert_eq!([tokio::spawn(task).await.unwrap(), tokio::spawn(async { now() }).await.unwrap()], [1, 0]);

    let owned = CallsOnDrop;
    let unpolled = Scope::current().wrap(async move { drop(owned) });
    thread::spawn(move || drop(unpolled)).join().unwrap();
    clock.assert_times(2);
}
