//! Paths that are URLs.

use std::borrow::Cow;
use std::path::Path;

const SCHEMES: [&str; 4] = ["http", "https", "s3", "gs"];

/// What GDAL puts before a URL or an archive, and what stands for it here.
const GDAL_PREFIXES: [(&str, &str); 6] = [
    ("/vsicurl/", ""),
    ("/vsicurl_streaming/", ""),
    ("/vsizip/", ""),
    ("/vsigzip/", ""),
    ("/vsis3/", "s3://"),
    ("/vsigs/", "gs://"),
];

/// `scheme://credentials host path query`. The parts that may be missing keep their marks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Url {
    /// In lower case.
    pub scheme: String,
    /// Empty, or with its `@`.
    pub credentials: String,
    /// With its port, if it has one.
    pub host: String,
    pub path: String,
    /// Empty, or with its `?`.
    pub query: String,
}

impl Url {
    pub(crate) fn parse(path: &Path) -> Option<Self> {
        let path = without_gdal_prefixes(path);
        let (scheme, rest) = path.to_str()?.split_once("://")?;
        let scheme = Some(scheme.to_lowercase()).filter(|it| SCHEMES.contains(&it.as_str()))?;
        let (rest, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
        let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        let (credentials, host) = authority.split_at(authority.rfind('@').map_or(0, |at| at + 1));
        let [credentials, host, path, query] = [credentials, host, path, query].map(str::to_owned);
        Some(Self { scheme, credentials, host, path, query })
    }

    /// All of it.
    pub(crate) fn whole(&self) -> String {
        let Self { scheme, credentials, host, path, query } = self;
        format!("{scheme}://{credentials}{host}{path}{query}")
    }

    /// What a message may show of it.
    pub(crate) fn shown(&self) -> String {
        format!("{}://{}{}", self.scheme, self.host, self.path)
    }
}

/// A path as messages give it: a URL loses its password and its query, which may be a key.
///
/// ```
/// let shown = quadrel_io::without_secrets("https://me:pw@example.org/a.tif?sig=1".as_ref());
/// assert_eq!(shown.to_str(), Some("https://example.org/a.tif"));
/// ```
pub fn without_secrets(path: &Path) -> Cow<'_, Path> {
    Url::parse(path).map_or(path.into(), |url| Cow::Owned(url.shown().into()))
}

/// Turns a name in one of GDAL's virtual file systems, as a VRT has them, into ours.
pub(crate) fn without_gdal_prefixes(path: &Path) -> Cow<'_, Path> {
    let Some(mut text) = path.to_str().filter(|it| it.starts_with("/vsi")).map(str::to_owned)
    else {
        return path.into();
    };
    let replaced = |text: &str| {
        let mut prefixes = GDAL_PREFIXES.iter();
        prefixes.find_map(|(old, new)| Some(format!("{new}{}", text.strip_prefix(old)?)))
    };
    while let Some(shorter) = replaced(&text) {
        text = shorter;
    }
    Cow::Owned(text.into())
}
