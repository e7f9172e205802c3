//! Serves the page to this computer's user, and to nobody else.

use crate::open::Review;
use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::{Method, Request, Response, StatusCode, header};
use hyper_util::rt::{TokioIo, TokioTimer};
use priscian_corpus::{Error, Result};
use std::convert::Infallible;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use subtle::ConstantTimeEq;

const LARGEST_REQUEST: usize = 256 << 10;
const SCRIPT: &str = "text/javascript; charset=utf-8";
const FILES: [(&str, &str, &str); 9] = [
    ("", "text/html; charset=utf-8", include_str!("../page/index.html")),
    ("style.css", "text/css; charset=utf-8", include_str!("../page/style.css")),
    ("main.js", SCRIPT, include_str!("../page/main.js")),
    ("dom.js", SCRIPT, include_str!("../page/dom.js")),
    ("server.js", SCRIPT, include_str!("../page/server.js")),
    ("text.js", SCRIPT, include_str!("../page/text.js")),
    ("panel.js", SCRIPT, include_str!("../page/panel.js")),
    ("dialog.js", SCRIPT, include_str!("../page/dialog.js")),
    ("forms.js", SCRIPT, include_str!("../page/forms.js")),
];
const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
    ("cross-origin-resource-policy", "same-origin"),
];

pub struct Server {
    listener: TcpListener,
    keys: Keys,
}

struct Keys {
    port: u16,
    secret: String,
    ticket: String,
    is_ticket_used: AtomicBool,
}

fn random_key() -> Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes)
        .map_err(|cause| Error::Other(format!("the system gives no random numbers ({cause})")))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

fn respond(status: StatusCode, kind: &'static str, body: impl Into<Bytes>) -> Response<Full<Bytes>> {
    let mut response = Response::new(Full::new(body.into()));
    *response.status_mut() = status;
    for (name, value) in HEADERS.into_iter().chain([("content-type", kind)]) {
        response.headers_mut().insert(name, header::HeaderValue::from_static(value));
    }
    response
}

fn refuse(status: StatusCode, why: &str) -> Response<Full<Bytes>> {
    respond(status, "text/plain; charset=utf-8", format!("{why}\n"))
}

impl Keys {
    /// Another site's page has another Origin, and one whose name points here has another Host.
    fn is_local(&self, request: &Request<Incoming>) -> bool {
        let values = |name| {
            request.headers().get_all(name).iter().map(|value| value.to_str().unwrap_or_default()).collect::<Vec<_>>()
        };
        let [host] = values(header::HOST)[..] else { return false };
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost")
            && port == self.port.to_string()
            && values(header::ORIGIN).iter().all(|origin| origin.strip_prefix("http://") == Some(host))
    }

    async fn answer(&self, review: Arc<Review>, request: Request<Incoming>) -> Response<Full<Bytes>> {
        let path = request.uri().path().trim_start_matches('/').to_string();
        let (key, rest) = path.split_once('/').map_or((path.as_str(), None), |(key, rest)| (key, Some(rest)));
        let is = |own: &str| bool::from(key.as_bytes().ct_eq(own.as_bytes()));
        if !self.is_local(&request) {
            return refuse(StatusCode::FORBIDDEN, "This server answers only its own page.");
        } else if is(&self.secret) && rest.is_none()
            || is(&self.ticket) && !self.is_ticket_used.swap(true, Ordering::SeqCst)
        {
            let mut response = refuse(StatusCode::SEE_OTHER, "");
            response
                .headers_mut()
                .extend(format!("/{}/", self.secret).parse().ok().map(|place| (header::LOCATION, place)));
            return response;
        } else if !is(&self.secret) {
            return refuse(
                StatusCode::FORBIDDEN,
                "Open the address that 'priscian review' printed. It is new for each run.",
            );
        }
        let file = FILES.into_iter().find(|file| Some(file.0) == rest);
        match (request.method(), file) {
            (&Method::GET | &Method::HEAD, Some((_, kind, content))) => respond(StatusCode::OK, kind, content),
            (&Method::POST, None) if rest == Some("call") => call(review, request.into_body()).await,
            _ => refuse(StatusCode::NOT_FOUND, "There is no such page."),
        }
    }
}

async fn call(review: Arc<Review>, body: Incoming) -> Response<Full<Bytes>> {
    let too_large = || refuse(StatusCode::PAYLOAD_TOO_LARGE, "The request is too large.");
    if body.size_hint().lower() > LARGEST_REQUEST as u64 {
        return too_large();
    }
    let Ok(body) = Limited::new(body, LARGEST_REQUEST).collect().await else { return too_large() };
    let call = match serde_json::from_slice(&body.to_bytes()) {
        Ok(call) => call,
        Err(cause) => return refuse(StatusCode::BAD_REQUEST, &format!("The request cannot be read: {cause}.")),
    };
    match tokio::task::spawn_blocking(move || review.call(call).to_string()).await {
        Ok(answer) => respond(StatusCode::OK, "application/json", answer),
        Err(_) => refuse(StatusCode::INTERNAL_SERVER_ERROR, "Priscian failed at this step. What was saved is safe."),
    }
}

impl Server {
    /// Listens on the loopback interface. With port 0 the system chooses one.
    pub fn bind(port: u16) -> Result<Self> {
        let fail = |cause| Error::Other(format!("cannot listen on port {port} ({cause}); choose another with --port"));
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(fail)?;
        let port = listener.local_addr().map_err(fail)?.port();
        Ok(Self {
            listener,
            keys: Keys { port, secret: random_key()?, ticket: random_key()?, is_ticket_used: AtomicBool::new(false) },
        })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.keys.port, self.keys.secret)
    }

    /// Leads to the page once. It is for starting a browser, whose arguments other users can see.
    pub fn ticket(&self) -> String {
        format!("http://127.0.0.1:{}/{}", self.keys.port, self.keys.ticket)
    }

    /// Serves until the user interrupts it, and then saves what is not yet saved.
    pub fn run(self, review: Review) -> Result<()> {
        let fail = |source| Error::io("the server", source);
        let (review, keys) = (Arc::new(review), Arc::new(self.keys));
        self.listener.set_nonblocking(true).map_err(fail)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(fail)?;
        let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(self.listener) }).map_err(fail)?;
        let (served, warmed) = (review.clone(), review.clone());
        runtime.spawn_blocking(move || warmed.warm_up());
        runtime.spawn(async move {
            loop {
                let Ok((stream, _)) = listener.accept().await else {
                    tokio::time::sleep(Duration::from_millis(100)).await;
                    continue;
                };
                _ = stream.set_nodelay(true);
                let (review, keys) = (served.clone(), keys.clone());
                let service = hyper::service::service_fn(move |request| {
                    let (review, keys) = (review.clone(), keys.clone());
                    async move { Ok::<_, Infallible>(keys.answer(review, request).await) }
                });
                tokio::spawn(
                    hyper::server::conn::http1::Builder::new()
                        .timer(TokioTimer::new())
                        .max_buf_size(64 << 10)
                        .serve_connection(TokioIo::new(stream), service),
                );
            }
        });
        runtime.block_on(tokio::signal::ctrl_c()).map_err(fail)?;
        review.save(false)["error"]
            .as_str()
            .map_or(Ok(()), |error| Err(Error::Other(format!("the last changes were not saved: {error}"))))
    }
}
