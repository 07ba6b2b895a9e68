//! Files behind URLs. The `client` makes one request, a `resource` knows one file, and `pieces`
//! decides which of its bytes to ask for.

mod client;
mod pieces;
mod resource;

pub(super) use client::Client;
pub(super) use resource::Resource;
