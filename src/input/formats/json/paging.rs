//! Notices that a JSON input is only a part of what its system has.

use super::tokens::Token;
use crate::wording::quoted;

/// The keys with which APIs point to a next page, in lower case and without `_`.
const MARKERS: [&str; 7] =
    ["@odata.nextlink", "nextlink", "nexttoken", "nextpagetoken", "istruncated", "hasmore", "continue"];
/// How deep a page's own keys lie. Kubernetes has its marker inside `metadata`.
const MARKER_DEPTH: usize = 2;
/// How OData ends the key that says that a list inside an item goes on.
const INNER_MARKER: &str = "@odata.nextLink";

/// Watches the keys of the documents.
#[derive(Default)]
pub(super) struct Paging {
    /// A marker whose value comes next.
    pending: Option<String>,
    /// The marker of the latest page. Pages may follow each other, and then the last has none.
    unanswered: Option<String>,
    inner: Option<String>,
    /// Whether the document is an array, whose items may be the pages.
    is_in_array: bool,
}

impl Paging {
    /// Takes a token, with the latest text and the depth after it.
    pub(super) fn see(&mut self, token: Token, text: &str, depth: usize) {
        let pending = self.pending.take();
        match token {
            Token::Array if depth == 1 => self.is_in_array = true,
            Token::Object if depth == 1 => (self.is_in_array, self.unanswered) = (false, None),
            Token::Object if depth == 2 && self.is_in_array => self.unanswered = None,
            Token::Key if text.ends_with(INNER_MARKER) && text != INNER_MARKER => {
                self.inner = Some(text.to_owned());
            }
            Token::Key if depth <= MARKER_DEPTH && is_marker(text) => self.pending = Some(text.to_owned()),
            Token::Scalar if pending.is_some() && !matches!(text, "" | "false") => self.unanswered = pending,
            _ => {}
        }
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let page = self.unanswered.iter().map(|marker| {
            format!("its key {} says that more pages follow; name them all as inputs", quoted(marker))
        });
        page.chain(self.inner.iter().map(|marker| {
            format!("its key {} says that a list is cut short; export each list by itself", quoted(marker))
        }))
    }
}

fn is_marker(key: &str) -> bool {
    let letters = || key.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase());
    MARKERS.iter().any(|marker| marker.bytes().eq(letters()))
}
