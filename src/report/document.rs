//! The frame of every page: its head, navigation and footer, and its embedded data and scripts.

use std::path::PathBuf;

use anyhow::Result;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde::Serialize;

use crate::wording::escaped;

const SECURITY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; \
                        img-src data:; base-uri 'none'; form-action 'none'";
const STYLE: &str = concat!(include_str!("page/screen.css"), include_str!("page/print.css"));
/// The start of each page's one module. Each part uses only the parts before it.
const SHARED_SCRIPT: &str = concat!(
    include_str!("page/policy.js"),
    include_str!("page/elements.js"),
    include_str!("page/layout.js"),
    include_str!("page/paint.js"),
    include_str!("page/picture.js"),
    include_str!("page/tables.js"),
);

/// An identifier, a title, and what stands under it.
pub(super) type Section = (&'static str, &'static str, Markup);

/// What differs from page to page.
pub(super) struct Document<'a> {
    /// Such as "Role review".
    pub(super) kind: &'static str,
    pub(super) sources: &'a [PathBuf],
    /// The headline, and what else stands above the navigation.
    pub(super) opening: Markup,
    pub(super) sections: Vec<Section>,
    /// Words for the footer, with their meanings.
    pub(super) terms: &'static [(&'static str, &'static str)],
    /// These follow the shared style and the shared script.
    pub(super) style: &'static str,
    pub(super) script: &'static str,
}

impl Document<'_> {
    /// The whole page, with the `data` that its scripts read.
    pub(super) fn render(&self, data: &impl Serialize) -> Result<String> {
        // Without a `<`, no name can end the element that holds the data.
        let data = serde_json::to_string(data)?.replace('<', "\\u003c");
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(SECURITY);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    link rel="icon" href="data:,";
                    title { (self.kind) ": " (self.source_names()) }
                    style { (PreEscaped(STYLE)) (PreEscaped(self.style)) }
                }
                body {
                    header #answer {
                        p.eyebrow { b { (self.kind) } bdi { (self.source_names()) } }
                        (self.opening)
                    }
                    (self.below_opening())
                    script #data type="application/json" { (PreEscaped(data)) }
                    script type="module" { (PreEscaped(SHARED_SCRIPT)) (PreEscaped(self.script)) }
                }
            }
        };
        Ok(page.into_string() + "\n")
    }

    fn below_opening(&self) -> Markup {
        html! {
            nav aria-label="Sections" {
                @for (id, title, _) in &self.sections { a href={ "#" (id) } { (title) } }
            }
            main {
                noscript { p { "The picture and the tables need JavaScript. Open this file in a browser." } }
                @for (id, title, body) in &self.sections { section #(id) { h2 { (title) } (body) } }
            }
            footer {
                dl { @for (term, meaning) in self.terms { div { dt { (term) } dd { (meaning) } } } }
                p {
                    "Made by rolemin " (env!("CARGO_PKG_VERSION")) ". This file lists who holds what: "
                    "share it with the same care as the access export."
                }
            }
        }
    }

    /// The sources without their folders, which mean nothing to the reader.
    fn source_names(&self) -> String {
        let name = |path: &PathBuf| match path.file_name().unwrap_or_default() {
            name if name == "-" => "standard input".into(),
            name => escaped(&name.to_string_lossy()),
        };
        self.sources.iter().map(name).collect::<Vec<_>>().join(", ")
    }
}
