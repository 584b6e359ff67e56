//! Attributes that mean something only to another macro on the same item.

use guest_routes::{plus_one, routes};
use mocky::mocky;

#[mocky]
#[routes]
trait Api {
    #[get("/base")]
    fn base(&self, #[query] id: u8) -> u8;

    #[get("/double")]
    fn double(&self, #[query] id: u8) -> u8 {
        self.base(id) * 2
    }

    #[cfg_attr(test, get("/odd"))]
    #[guest_routes::plus_one]
    fn odd(&self) -> u8 {
        self.double(0)
    }
}

#[mocky(extends(Api))]
trait Versioned: Api {
    #[plus_one]
    fn next_version(&self) -> u8 {
        self.base(0)
    }
}

#[test]
fn a_provided_method_loses_its_helpers_and_keeps_its_own_macros() {
    let api = MockApi::new();
    api.base.returns(2);
    assert_eq!((api.double(7), api.odd()), (4, 5));
    assert_eq!(api.double.first().id, 7);

    let versioned = MockVersioned::new();
    versioned.base.returns(3);
    assert_eq!((versioned.odd(), versioned.next_version()), (7, 4));
}

struct Server;

#[mocky]
#[mocky::spy]
#[routes]
impl Server {
    #[get("/page")]
    fn page(&self, #[query] number: u8) -> u8 {
        number
    }

    #[get("/later")]
    async fn later(#[query] (low, high): (u8, u8)) -> u8 {
        high - low
    }
}

#[tokio::test]
async fn an_impl_is_mocked_and_spied_under_such_a_macro() {
    let (server, page, later) = (MockServer::new(), Server::spy_page(), Server::spy_later());
    server.page.returns(9);
    page.with(1).returns(0);
    assert_eq!((server.page(1), Server.page(1), Server.page(2), Server::later((1, 4)).await), (9, 0, 2, 3));
    later.assert_once();
}
