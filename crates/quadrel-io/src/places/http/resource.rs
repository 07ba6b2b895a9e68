//! One file on a server, and the proof that each reply is of that same file.

use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::sync::Arc;

use ureq::Body;
use ureq::http::Response;

use super::client::{Client, Failure, address, header, retrying};
use super::pieces::Pieces;
use crate::Result;
use crate::base::bytes::{MemoryBytes, SharedBytes};
use crate::base::spill::Spill;
use crate::base::url::Url;
use crate::places::spool::Spool;

/// The first request asks for this much, which has the whole header of most files.
pub(super) const HEAD_BYTES: u64 = 16 << 10;

/// A file whose start has been fetched.
pub(crate) enum Resource {
    /// It is small, or its server ignores ranges.
    Whole(SharedBytes),
    Ranged(Arc<Ranged>),
}

pub(crate) struct Ranged {
    client: Client,
    address: String,
    version: Version,
    pub(super) head: Vec<u8>,
}

/// What a reply says of the whole file.
struct Version {
    length: u64,
    /// Its entity tag, or else its time.
    mark: Option<String>,
}

/// The header of a reply with some of a file's bytes.
struct Part {
    range: Range<u64>,
    version: Version,
}

impl Resource {
    pub(crate) fn open(client: &Client, url: &Url, spill: &Arc<Spill>) -> Result<Self> {
        let endpoint = ["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"].map(std::env::var);
        let endpoint = endpoint.into_iter().flatten().next();
        let mut target = address(url, None, endpoint.as_deref());
        let open = || {
            let mut reply = client.get(&target, Some(0..HEAD_BYTES))?;
            // Amazon names the region of a bucket, and no place to go to.
            let region = header(&reply, "x-amz-bucket-region");
            let is_name =
                |text: &&str| text.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'-');
            if let Some(region) = region.filter(is_name).filter(|_| !reply.status().is_success()) {
                target = address(url, Some(region), endpoint.as_deref());
                reply = client.get(&target, Some(0..HEAD_BYTES))?;
            }
            match (reply.status().as_u16(), Part::of(&reply)) {
                (206, Some(part)) if part.range.start == 0 => {
                    let mut head = Vec::new();
                    read_body(reply, part.range.end.min(HEAD_BYTES), &mut head)?;
                    Ok(Self::with_head(client, &target, part.version, head))
                }
                // Without the length, or for an empty file, ranges are of no use.
                (206 | 416, _) => download(client.get(&target, None)?, spill),
                _ => download(reply, spill),
            }
        };
        Ok(retrying(open)?)
    }

    fn with_head(client: &Client, address: &str, version: Version, head: Vec<u8>) -> Self {
        if head.len() as u64 == version.length {
            return Self::Whole(Arc::new(MemoryBytes(head.into())));
        }
        let client = client.clone();
        Self::Ranged(Arc::new(Ranged { client, address: address.to_owned(), version, head }))
    }

    /// Its bytes. What is fetched for them is forgotten when they are dropped.
    pub(crate) fn bytes(&self) -> SharedBytes {
        match self {
            Self::Whole(bytes) => bytes.clone(),
            Self::Ranged(file) => Arc::new(Pieces::new(file.clone())),
        }
    }
}

fn download(reply: Response<Body>, spill: &Arc<Spill>) -> std::result::Result<Resource, Failure> {
    if reply.status() != 200 {
        return Err(Failure::of_status(&reply));
    }
    let mut body = Watched { body: reply.into_body().into_reader(), failure: None };
    match Spool::of(&mut body, spill, |_| Ok(())) {
        Ok(spool) => Ok(Resource::Whole(Arc::new(spool))),
        Err(error) => Err(body
            .failure
            .unwrap_or_else(|| Failure::lasting(ErrorKind::Other, error.to_string()))),
    }
}

/// Tells a failure of the network from one of the disk that it is copied to.
struct Watched<R> {
    body: R,
    failure: Option<Failure>,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.body.read(out).map_err(|error| {
            self.failure = Some(error.into());
            ErrorKind::Other.into()
        })
    }
}

/// Appends the first `count` bytes of a reply.
fn read_body(
    reply: Response<Body>,
    count: u64,
    out: &mut Vec<u8>,
) -> std::result::Result<(), Failure> {
    let end = out.len() + count as usize;
    // Only a body that is read to its end gives its connection back.
    reply.into_body().into_reader().take(count + 1).read_to_end(out)?;
    out.truncate(end);
    if out.len() == end { Ok(()) } else { Err(Failure::broken_off()) }
}

impl Part {
    /// From `Content-Range: bytes FIRST-LAST/LENGTH`.
    fn of(reply: &Response<Body>) -> Option<Self> {
        let text = header(reply, "content-range")?.strip_prefix("bytes")?;
        let numbers = text.split(['-', '/']).map(|number| number.trim().parse().ok());
        let [first, last, length] = numbers.collect::<Option<Vec<u64>>>()?.try_into().ok()?;
        let tag = header(reply, "etag").map(|tag| tag.trim_start_matches("W/"));
        let mark = tag.or(header(reply, "last-modified")).map(str::to_owned);
        let is_sound = first <= last && last < length && length < 1 << 62;
        is_sound.then(|| Self { range: first..last + 1, version: Version { length, mark } })
    }
}

impl Ranged {
    pub(super) fn length(&self) -> u64 {
        self.version.length
    }

    pub(super) fn fetch(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity((range.end - range.start) as usize + 1);
        // A server may send less than is asked for, and a reply may break off.
        let rest = |bytes: &Vec<u8>| range.start + bytes.len() as u64..range.end;
        while !rest(&bytes).is_empty() {
            retrying(|| self.fetch_some(rest(&bytes), &mut bytes))?;
        }
        Ok(bytes)
    }

    fn fetch_some(&self, range: Range<u64>, out: &mut Vec<u8>) -> std::result::Result<(), Failure> {
        if range.is_empty() {
            return Ok(());
        }
        let reply = self.client.get(&self.address, Some(range.clone()))?;
        let failure = |message| Err(Failure::lasting(ErrorKind::Other, message));
        let changed = "it has changed on the server while it was being read";
        match (reply.status().as_u16(), Part::of(&reply)) {
            (206, Some(part)) if !part.version.may_be(&self.version) => failure(changed),
            (416, _) => failure(changed),
            (206, Some(part)) if part.range.start == range.start => {
                read_body(reply, part.range.end.min(range.end) - range.start, out)
            }
            (200 | 206, _) => {
                failure("the server sent other bytes than were asked for; download it first")
            }
            _ => Err(Failure::of_status(&reply)),
        }
    }
}

impl Version {
    fn may_be(&self, other: &Self) -> bool {
        let marks = self.mark.as_ref().zip(other.mark.as_ref());
        self.length == other.length && marks.is_none_or(|(own, others)| own == others)
    }
}
