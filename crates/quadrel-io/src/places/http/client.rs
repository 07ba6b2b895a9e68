//! Requests, and trying them again.

use std::io::{self, ErrorKind};
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use ureq::http::{Response, StatusCode};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body};

use crate::base::url::Url;

/// The waits between these many tries double from the first, and come to 13 s.
const TRIES: u32 = 8;
const FIRST_WAIT: Duration = Duration::from_millis(100);
/// The most that a server can have us wait.
const LONGEST_WAIT: Duration = Duration::from_secs(30);

/// A time-out has taken long already, so it counts as this many tries.
const TIMEOUT_TRIES: u32 = 3;
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// A pool of connections.
#[derive(Clone)]
pub(crate) struct Client(Agent);

/// Why a request has failed. Its text never has the URL.
pub(super) struct Failure {
    error: io::Error,
    /// Whether another try may do better.
    is_passing: bool,
    /// How long the server has asked us to wait.
    wait: Option<Duration>,
}

impl Failure {
    pub(super) fn lasting(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { error: io::Error::new(kind, message.into()), is_passing: false, wait: None }
    }

    fn passing(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { is_passing: true, ..Self::lasting(kind, message) }
    }

    pub(super) fn broken_off() -> Self {
        Self::passing(ErrorKind::ConnectionAborted, "the server broke off its reply")
    }

    pub(super) fn of_status(reply: &Response<Body>) -> Self {
        let status = reply.status();
        let kind = match status.as_u16() {
            404 | 410 => ErrorKind::NotFound,
            // Azure answers so for a file that a signature does not cover.
            400 | 401 | 403 | 409 => ErrorKind::PermissionDenied,
            _ => ErrorKind::Other,
        };
        let is_passing = status.is_server_error()
            || [StatusCode::TOO_MANY_REQUESTS, StatusCode::REQUEST_TIMEOUT].contains(&status);
        let seconds = header(reply, "retry-after").and_then(|text| text.parse().ok());
        let wait = seconds.map(|seconds| Duration::from_secs(seconds).min(LONGEST_WAIT));
        Self { is_passing, wait, ..Self::lasting(kind, format!("the server answered {status}")) }
    }
}

impl From<ureq::Error> for Failure {
    fn from(error: ureq::Error) -> Self {
        use ureq::Error::*;
        let lasting = |message: &str| Self::lasting(ErrorKind::Other, message);
        match error {
            Timeout(_) => Self::passing(
                ErrorKind::TimedOut,
                "the server timed out; QUADREL_HTTP_TIMEOUT gives it more seconds",
            ),
            Io(error) => match error.kind() {
                ErrorKind::UnexpectedEof
                | ErrorKind::ConnectionReset
                | ErrorKind::ConnectionAborted
                | ErrorKind::BrokenPipe => Self::broken_off(),
                _ => lasting(&format!("the server cannot be reached: {error}")),
            },
            HostNotFound => lasting("its host cannot be found"),
            ConnectionFailed => lasting("the server cannot be reached"),
            TooManyRedirects | RedirectFailed => lasting("the server's redirects lead nowhere"),
            InvalidProxyUrl => lasting("the proxy's address is not a URL"),
            ConnectProxyFailed(cause) => lasting(&format!("the proxy refused: {cause}")),
            Rustls(cause) => lasting(&format!("the connection is not secure: {cause}")),
            BadUri(_) | Http(_) => lasting("it is not a valid URL"),
            _ => lasting("the server's reply is not valid HTTP"),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        ureq::Error::from(error).into()
    }
}

/// Runs `attempt` until it succeeds, fails for good, or has had all its tries.
pub(super) fn retrying<T>(mut attempt: impl FnMut() -> Result<T, Failure>) -> io::Result<T> {
    let mut tries = 0;
    let mut wait = FIRST_WAIT;
    loop {
        let failure = match attempt() {
            Ok(outcome) => return Ok(outcome),
            Err(failure) => failure,
        };
        tries += if failure.error.kind() == ErrorKind::TimedOut { TIMEOUT_TRIES } else { 1 };
        if !failure.is_passing || tries >= TRIES {
            return Err(failure.error);
        }
        std::thread::sleep(failure.wait.unwrap_or(wait));
        wait *= 2;
    }
}

pub(super) fn header<'a>(reply: &'a Response<Body>, name: &str) -> Option<&'a str> {
    Some(reply.headers().get(name)?.to_str().ok()?.trim())
}

impl Client {
    pub(crate) fn new() -> Self {
        let seconds = std::env::var("QUADREL_HTTP_TIMEOUT").ok().and_then(|text| text.parse().ok());
        let timeout = seconds.filter(|seconds| (0.001..1e6).contains(seconds));
        let timeout = Some(timeout.map_or(DEFAULT_TIMEOUT, Duration::from_secs_f64));
        // The system's roots obey SSL_CERT_FILE, but a bare container has none.
        let found = rustls_native_certs::load_native_certs().certs;
        let roots = match found.is_empty() {
            true => RootCerts::WebPki,
            false => found.iter().map(|root| Certificate::from_der(root).to_owned()).into(),
        };
        #[expect(deprecated, reason = "the other provider needs a far larger C build")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let tls =
            TlsConfig::builder().root_certs(roots).unversioned_rustls_crypto_provider(provider);
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .http_status_as_error(false)
            .user_agent(concat!("quadrel/", env!("CARGO_PKG_VERSION")))
            .accept_encoding("identity")
            .max_idle_connections(64)
            .max_idle_connections_per_host(64)
            .timeout_connect(timeout)
            .timeout_per_read(timeout)
            .timeout_per_write(timeout);
        Self(config.build().new_agent())
    }

    /// Asks for some bytes, or for all. The reply may have any status.
    pub(super) fn get(
        &self,
        address: &str,
        range: Option<Range<u64>>,
    ) -> Result<Response<Body>, Failure> {
        let mut request = self.0.get(address);
        if let Some(range) = range {
            request = request.header("range", format!("bytes={}-{}", range.start, range.end - 1));
        }
        let reply = request.call()?;
        let coding = header(&reply, "content-encoding").filter(|_| reply.status().is_success());
        // A file that is stored under gzip is sent so whatever we ask, and is unpacked like any other.
        match coding.map(str::to_lowercase).as_deref() {
            None | Some("" | "identity" | "gzip" | "x-gzip") => Ok(reply),
            Some(other) => Err(Failure::lasting(
                ErrorKind::Unsupported,
                format!("the server sends it encoded as {other}; download it first"),
            )),
        }
    }
}

/// What is requested for a URL. A bucket of Amazon's may have been found to be in a `region`.
pub(super) fn address(url: &Url, region: Option<&str>, s3_endpoint: Option<&str>) -> String {
    let Url { host: bucket, path, .. } = url;
    let amazon =
        region.map_or("s3.amazonaws.com".to_owned(), |it| format!("s3.{it}.amazonaws.com"));
    let key = || escaped(path, b"-_.~/");
    match (url.scheme.as_str(), s3_endpoint) {
        ("s3", Some(endpoint)) => format!("{}/{bucket}{}", endpoint.trim_end_matches('/'), key()),
        // A certificate's wildcard does not cover a name with dots.
        ("s3", None) if bucket.contains('.') => format!("https://{amazon}/{bucket}{}", key()),
        ("s3", None) => format!("https://{bucket}.{amazon}{}", key()),
        ("gs", _) => format!("https://storage.googleapis.com/{bucket}{}", key()),
        _ => escaped(&url.whole(), b"-_.~/:?#[]@!$&'()*+,;=%"),
    }
}

/// Writes all but letters, digits and the `kept` marks as `%XX`.
fn escaped(text: &str, kept: &[u8]) -> String {
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || kept.contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    text.bytes().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn buckets_have_their_public_addresses() {
        let of = |text: &str, region| address(&Url::parse(text.as_ref()).unwrap(), region, None);
        assert_eq!(of("s3://b/a b+.tif", None), "https://b.s3.amazonaws.com/a%20b%2B.tif");
        assert_eq!(of("s3://b.c/k", Some("eu-1")), "https://s3.eu-1.amazonaws.com/b.c/k");
        assert_eq!(of("/vsigs/b/k", None), "https://storage.googleapis.com/b/k");
        assert_eq!(of("HTTP://h/é%20?a=b/c", None), "http://h/%C3%A9%20?a=b/c");
    }
}
