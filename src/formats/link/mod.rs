//! A run as the fragment of an address: `v1.PAYLOAD.CHECKSUM`.
//!
//! The payload is JSON, deflated, in base64url. It carries the model's whole text, so a link means
//! the same whatever becomes of the gallery.

mod limits;
#[cfg(test)]
mod tests;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::{CompressionLevel, compress_to_vec};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use sha2::{Digest, Sha256};

use crate::numeric::digits::hexadecimal;
use crate::solution::{Report, Settings};

const VERSION: u32 = 1;

/// Room for the longest model that the language accepts, with every character escaped once, and for a view.
const PAYLOAD_BYTES: usize = 384 * 1024;

/// Room for a long lesson.
const VIEW_BYTES: usize = 128 * 1024;

/// What each setting is when a version-1 link leaves it out. These values must never change, whatever
/// [`Settings::default`] becomes. A new setting joins with the value that describes the runs before it.
fn frozen_settings() -> Value {
    json!({
        "seed": 1, "effort": "standard", "set": {}, "modes": 1, "isostable": false, "recipe": "automatic",
        "choices": {}
    })
}

/// Everything that a shared address holds.
///
/// ```
/// use eigendrift::{Link, Settings};
///
/// let link = Link::new("dx = -x dt + dW", Settings::default());
/// let address = format!("https://example.org/#{}", link.encode()?);
/// assert_eq!(Link::decode(&address)?, link);
/// # Ok::<(), eigendrift::LinkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Link {
    /// The model's text. A link may hold one with errors.
    pub model: String,
    /// The settings, the seed among them.
    pub settings: Settings,
    /// What the page shows. It changes no number, and only the page knows its keys.
    #[serde(default)]
    #[cfg_attr(test, ts(type = "Record<string, unknown>"))]
    pub view: Map<String, Value>,
    /// The outcome, if the run had finished.
    pub recorded: Option<Recorded>,
}

/// What a run gave when its link was made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Recorded {
    /// The real part of λ1.
    pub re: f64,
    /// The imaginary part of λ1.
    pub im: f64,
    /// The estimated error of λ1, as a radius in the complex plane.
    pub error: f64,
    /// The digest of the run.
    pub digest: String,
}

impl From<&Report> for Recorded {
    fn from(Report { lambda1, digest, .. }: &Report) -> Self {
        Recorded { re: lambda1.re, im: lambda1.im, error: lambda1.error, digest: digest.clone() }
    }
}

/// Why a link could not be made or opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinkError {
    /// The text does not begin as a link does.
    #[error("the address holds no run; the part after `#` should start with `v{VERSION}.`")]
    NotALink,
    /// The checksum is missing or wrong.
    #[error("the link is cut short or damaged; copy the whole address again")]
    Damaged,
    /// The link has a format version that this program does not know.
    #[error("the link has format {0}, and this eigendrift reads format {VERSION}; use a newer one")]
    UnknownVersion(u32),
    /// The link is intact, but holds something that this program does not accept.
    #[error("the link holds something that this version of eigendrift cannot read: {0}")]
    Unreadable(String),
    /// The model or the view is beyond the limits.
    #[error(
        "a link holds at most {PAYLOAD_BYTES} bytes, {VIEW_BYTES} of them for the view; share a file instead"
    )]
    TooLarge,
    /// The settings ask for this much work or memory, which is beyond a link's limits.
    #[error("the link asks for {0}")]
    Excessive(String),
}

/// A link as it is stored. An unknown key might have changed the run, so it is refused.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Payload {
    model: String,
    /// Those that differ from [`frozen_settings`].
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    settings: Map<String, Value>,
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    view: Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recorded: Option<Recorded>,
}

impl Link {
    /// A link to a run that has not finished, with the page's default view.
    pub fn new(model: impl Into<String>, settings: Settings) -> Self {
        Link { model: model.into(), settings, view: Map::new(), recorded: None }
    }

    /// The fragment, without its `#`. No character of it needs escaping in an address or a shell.
    ///
    /// # Errors
    /// The link would not open: it is too large, or holds a number that is not finite.
    pub fn encode(&self) -> Result<String, LinkError> {
        let frozen = frozen_settings();
        let mut settings: Map<String, Value> =
            serde_json::from_value(json!(self.settings)).map_err(unreadable)?;
        settings.retain(|key, value| frozen.get(key) != Some(value));
        let Link { model, view, recorded, .. } = self.clone();
        let payload = serde_json::to_vec(&Payload { model, settings, view, recorded }).map_err(unreadable)?;
        let fragment = seal(&payload);
        Link::decode(&fragment).map(|_| fragment)
    }

    /// Reads a whole address, or its fragment with or without the `#`.
    ///
    /// # Errors
    /// The text is not exactly a link that this version can read.
    pub fn decode(address: &str) -> Result<Link, LinkError> {
        let payload = unseal(address.split_once('#').map_or(address, |parts| parts.1))?;
        let Payload { model, settings: changed, view, recorded } =
            serde_json::from_str(str::from_utf8(&payload).map_err(|_| LinkError::Damaged)?)
                .map_err(unreadable)?;
        if json!(view).to_string().len() > VIEW_BYTES {
            return Err(LinkError::TooLarge);
        }
        let mut settings = frozen_settings();
        for (key, value) in changed {
            settings[key] = value;
        }
        Ok(Link { model, settings: serde_json::from_value(settings).map_err(unreadable)?, view, recorded })
    }
}

fn unreadable(error: serde_json::Error) -> LinkError {
    LinkError::Unreadable(error.to_string())
}

/// In hexadecimal, so that a link never ends in a character that a chat program takes for punctuation.
fn checksum(body: &str) -> String {
    hexadecimal(&Sha256::digest(body)[..4])
}

fn seal(payload: &[u8]) -> String {
    let deflated = compress_to_vec(payload, CompressionLevel::BestCompression as u8);
    let body = format!("v{VERSION}.{}", URL_SAFE_NO_PAD.encode(deflated));
    format!("{body}.{}", checksum(&body))
}

fn unseal(fragment: &str) -> Result<Vec<u8>, LinkError> {
    // Mail programs break long lines, and browsers then escape the spaces.
    let fragment: String = percent_decode_str(fragment).decode_utf8_lossy().split_whitespace().collect();
    let (version, rest) =
        fragment.strip_prefix('v').and_then(|it| it.split_once('.')).ok_or(LinkError::NotALink)?;
    match version.parse() {
        Ok(VERSION) => {}
        Ok(other) => return Err(LinkError::UnknownVersion(other)),
        Err(_) => return Err(LinkError::NotALink),
    }
    let (encoded, stated) = rest.split_once('.').ok_or(LinkError::Damaged)?;
    if stated != checksum(&format!("v{version}.{encoded}")) {
        return Err(LinkError::Damaged);
    }
    let deflated = URL_SAFE_NO_PAD.decode(encoded).map_err(|_| LinkError::Damaged)?;
    decompress_to_vec_with_limit(&deflated, PAYLOAD_BYTES).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => LinkError::TooLarge,
        _ => LinkError::Damaged,
    })
}
