//! Streams a folder of templates from axum.
//!
//! ```sh
//! cargo run --release -p webui-axum-example                        # the page in views/
//! cargo run --release -p webui-axum-example -- path/to/views state.json
//! ```

use std::env;
use std::error::Error;
use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::extract::State;
use axum::http::{StatusCode, Uri};
use axum::response::{Html, IntoResponse, Response};
use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use webui_core::fs::{BuildOptions, build};
use webui_core::{Handler, JsonText, Protocol, RenderOptions};

struct Site {
    protocol: Protocol,
    handler: Handler,
    /// A real app would load this for each request, and could pass any `Serialize` value instead.
    state_json: Vec<u8>,
}

async fn page(State(site): State<Arc<Site>>, uri: Uri) -> Response {
    let mut options = RenderOptions::default();
    options.request_path = uri.to_string();
    match site.handler.stream(&site.protocol, &JsonText(&site.state_json), &options) {
        Ok(chunks) => Html(Body::from_stream(chunks)).into_response(),
        Err(error) => {
            eprintln!("{error}");
            StatusCode::INTERNAL_SERVER_ERROR.into_response()
        }
    }
}

async fn serve(site: Site) -> std::io::Result<()> {
    let port = env::var("PORT").unwrap_or_else(|_| "3000".into());
    let listener = TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    println!("Listening on http://{}/", listener.local_addr()?);
    // Otherwise the end of a page may wait for the client to acknowledge its start.
    let listener = listener.tap_io(|socket| drop(socket.set_nodelay(true)));
    axum::serve(listener, Router::new().fallback(page).with_state(Arc::new(site))).await
}

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |index, name| env::args().nth(index).unwrap_or(format!("{}/{name}", env!("CARGO_MANIFEST_DIR")));
    let mut options = BuildOptions::default();
    options.app_dir = argument(1, "views").into();
    let protocol = build(&options)?.protocol;
    let site = Site { protocol, handler: Handler::new(), state_json: std::fs::read(argument(2, "state.json"))? };
    Ok(tokio::runtime::Runtime::new()?.block_on(serve(site))?)
}
