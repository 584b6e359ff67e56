//! Offers its mocks to other crates through a feature.

mod model {
    #[derive(Clone, Debug, PartialEq)]
    pub struct User(pub String);

    pub fn greeting(user: &User) -> String {
        format!("hello {}", user.0)
    }
}

pub use model::User;

pub mod store {
    use std::io;

    use crate::model::{greeting, User};

    #[cfg_attr(feature = "mocks", mocky::mocky)]
    pub trait Read {
        fn find(&self, id: u8) -> io::Result<User>;

        fn greet(&self, id: u8) -> io::Result<String> {
            self.find(id).map(|user| greeting(&user))
        }
    }
}

#[cfg_attr(feature = "mocks", mocky::mocky(extends(crate::store::Read)))]
pub trait Store: store::Read {
    fn save(&self, user: &crate::model::User);
}

#[cfg_attr(feature = "mocks", mocky::spy)]
pub fn version() -> u8 {
    1
}
