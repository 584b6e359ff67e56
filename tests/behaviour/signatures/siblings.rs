//! `#[mocky(siblings)]`.

use std::sync::Arc;

use sdk::{MockClient, MockDownload, MockPage, MockPages};

#[mocky::mocky(siblings)]
#[allow(dead_code)]
mod sdk {
    use std::sync::Arc;

    pub struct Client;
    pub struct Download;
    pub struct Pages;
    pub struct Page<T = u8>(T);
    #[derive(Clone, Debug, PartialEq)]
    pub struct Denied;

    type Started<E> = Result<Download, E>;

    pub trait Source {
        fn real(&self) -> Download;
    }

    impl Client {
        pub fn get(&self, _key: &str) -> Started<Denied> {
            Ok(Download)
        }
        pub fn current(&self) -> Option<&self::Download> {
            None
        }
        pub async fn pages(&self) -> Arc<Pages> {
            Arc::new(Pages)
        }
        pub fn cancel(&self, _download: &Download, _others: Vec<Download>) -> u16 {
            0
        }
    }

    impl Source for Client {
        fn real(&self) -> Download {
            Download
        }
    }

    impl Download {
        pub fn send(&self) -> u16 {
            200
        }
    }

    impl From<Client> for Download {
        fn from(_client: Client) -> Self {
            Download
        }
    }

    impl Iterator for Pages {
        type Item = Page;
        fn next(&mut self) -> Option<Page> {
            None
        }
    }

    impl<T> Page<T> {
        pub fn into_inner(self) -> T {
            self.0
        }
    }

    #[mocky(skip)]
    impl Denied {
        pub fn code(&self) -> u16 {
            403
        }
    }
}

fn download(status: u16) -> MockDownload {
    let download = MockDownload::new();
    download.send.returns(status);
    download
}

#[test]
fn a_result_holds_the_mock_through_an_alias() {
    let client = MockClient::new();
    client.get.returns_err(sdk::Denied);
    client.get.with("tea").returns_ok(download(206));
    assert_eq!(client.get("tea").unwrap().send(), 206);
    assert_eq!(client.get("moon").unwrap_err().code(), 403);
}

#[test]
fn a_sibling_is_lent_and_passed() {
    let client = MockClient::new();
    client.current.lends(download(1));
    client.cancel.answers(|one, others| one.send() + others[0].send());
    assert_eq!(client.cancel(client.current().unwrap(), vec![download(2)]), 3);
}

#[tokio::test]
async fn a_future_and_an_associated_type_give_mocks() {
    let (client, pages, page) = (MockClient::new(), MockPages::new(), MockPage::<u8>::new());
    page.into_inner.returns(7);
    pages.next.returns_each([Some(page), None]);
    client.pages.returns(Arc::new(pages));
    let pages = MockPages::clone(&*client.pages().await);
    assert_eq!(pages.map(MockPage::into_inner).collect::<Vec<_>>(), [7]);
}

#[test]
fn a_trait_keeps_the_types_that_it_fixes() {
    use sdk::Source;

    let (client, class) = (MockClient::new(), mocky::class::<MockDownload>());
    client.real.answers(|| sdk::Download);
    assert_eq!(client.real().send(), 200);
    _ = MockDownload::from(client);
    class.from.assert_once();
}
