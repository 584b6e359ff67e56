//! An axum handler whose state holds an `async_trait` repository.
//!
//! `cargo test -p mocky-examples --example axum_handler`

use std::io;
use std::sync::Arc;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::{Path, State};
use axum::http::{Request, StatusCode};
use axum::routing::get;
use tower::ServiceExt;

#[cfg_attr(test, mocky::mocky)]
#[async_trait::async_trait]
trait Users: Send + Sync {
    async fn name(&self, id: u64) -> io::Result<Option<String>>;
}

async fn greet(State(users): State<Arc<dyn Users>>, Path(id): Path<u64>) -> Result<String, StatusCode> {
    let name = users.name(id).await.map_err(|_| StatusCode::SERVICE_UNAVAILABLE)?;
    name.map(|name| format!("Hello, {name}")).ok_or(StatusCode::NOT_FOUND)
}

fn app(users: Arc<dyn Users>) -> Router {
    Router::new().route("/users/{id}", get(greet)).with_state(users)
}

/// Sends a request straight to the router, with no socket.
async fn request(app: Router, path: &str) -> (StatusCode, String) {
    let Ok(response) = app.oneshot(Request::get(path).body(Body::empty()).expect("a valid path")).await;
    let status = response.status();
    let body = to_bytes(response.into_body(), 1024).await.expect("a short body");
    (status, String::from_utf8_lossy(&body).into_owned())
}

struct Staff(Vec<&'static str>);

#[async_trait::async_trait]
impl Users for Staff {
    async fn name(&self, id: u64) -> io::Result<Option<String>> {
        Ok(self.0.get(id as usize).map(|name| name.to_string()))
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    println!("{:?}", request(app(Arc::new(Staff(vec!["ada"]))), "/users/0").await);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_known_user_is_greeted_and_another_is_not_found() {
        let users = MockUsers::new();
        let app = app(Arc::new(users.clone()));
        users.name.returns_ok(None);
        users.name.with(7).returns_ok(Some("ada".into()));

        assert_eq!(request(app.clone(), "/users/7").await, (StatusCode::OK, "Hello, ada".into()));
        assert_eq!(request(app, "/users/8").await.0, StatusCode::NOT_FOUND);
        assert_eq!(users.name.last().id, 8);
    }

    #[tokio::test]
    async fn a_broken_repository_makes_the_service_unavailable() {
        let users = MockUsers::new();
        users.name.returns_err_with(|| io::Error::other("connection lost"));

        assert_eq!(request(app(Arc::new(users.clone())), "/users/7").await.0, StatusCode::SERVICE_UNAVAILABLE);
        users.name.assert_once();
    }

    #[tokio::test]
    async fn a_malformed_id_never_reaches_the_repository() {
        let users = MockUsers::new();

        assert_eq!(request(app(Arc::new(users.clone())), "/users/x").await.0, StatusCode::BAD_REQUEST);
        users.name.assert_never();
    }
}
