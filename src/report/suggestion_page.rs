//! The page on which suggestions are reviewed, and the approved ones are saved as a table.

use std::path::PathBuf;

use anyhow::Result;
use maud::{Markup, html};

use super::document::Document;
use super::parts::{self, Tone, finding, listing, percent};
use super::suggestion_data::SuggestionData;
use crate::access::Change;
use crate::export::SuggestionTable;
use crate::suggest::Suggestions;
use crate::wording::count;

const STYLE: &str = include_str!("page/suggestions/style.css");
/// Each part uses only the parts before it.
const SCRIPT: &str = concat!(
    include_str!("page/suggestions/ticks.js"),
    include_str!("page/suggestions/marks.js"),
    include_str!("page/suggestions/lists.js"),
    include_str!("page/suggestions/afterwards.js"),
    include_str!("page/suggestions/zip.js"),
    include_str!("page/suggestions/saving.js"),
    include_str!("page/suggestions/start.js"),
);
const TERMS: [(&str, &str); 4] = [
    ("Role", "A set of permissions that a group of people nearly all hold."),
    ("Stray grant", "A permission that somebody holds, and that none of their roles explains."),
    ("Missing grant", "A permission of somebody’s role that they lack."),
    ("Confidence", "From 0 to 1. It ranks the suggestions by their evidence, and is no probability."),
];

/// The whole page.
pub(crate) fn suggestion_page(suggestions: &Suggestions<'_>, sources: &[PathBuf]) -> Result<String> {
    let mut sections = vec![("picture", "Access at a glance", picture())];
    if !suggestions.listed.is_empty() {
        sections.extend([
            ("people", "By person", grouped("User", "person")),
            ("permissions", "By permission", grouped("Permission", "permission")),
        ]);
    }
    sections.push(("roles", "The roles afterwards", roles()));
    let (kind, opening) = ("Access review", opening(suggestions));
    let document = Document { kind, sources, opening, sections, terms: &TERMS, style: STYLE, script: SCRIPT };
    document.render(&SuggestionData::new(suggestions))
}

fn opening(suggestions: &Suggestions<'_>) -> Markup {
    let access = suggestions.access;
    let [revocations, grants] = [Change::Revoke, Change::Grant].map(|change| suggestions.count_of(change));
    let leads = "Each compares a person with others who hold much the same. Rare access can be legitimate, and so \
                 can its absence: ask somebody who knows the job. Nothing has been changed.";
    html! {
        h1 {
            @if suggestions.listed.is_empty() {
                "There is nothing to suggest"
            } @else {
                span { (count(revocations, "grant")) } " to question, and "
                span { (count(grants, "grant")) } " that may be missing"
            }
        }
        .findings { (finding("leads", Tone::Open, "These are leads, not findings", leads)) (basis(suggestions)) }
        .figures {
            (parts::sizes(&[
                ("Roles", suggestions.roles.len()),
                ("Users", access.users.len()),
                ("Permissions", access.permissions.len()),
            ]))
            @if !suggestions.listed.is_empty() { (bulk_ticks()) }
        }
        @if !suggestions.listed.is_empty() { (approval(suggestions)) }
    }
}

/// What the suggestions rest on.
fn basis(suggestions: &Suggestions<'_>) -> Markup {
    if let Some(caveat) = suggestions.caveat() {
        return finding("basis", Tone::Failed, "The search did not finish", caveat);
    }
    let (access, strays) = (suggestions.access, suggestions.strays.len());
    let all = access.matrix.assignment_count();
    let title = format!("Roles explain {} of the access", percent(all - strays, all));
    let mut text = format!(
        "Of {}, they leave {}. A missing grant is suggested only where most of a role’s members hold it.",
        count(all, "assignment"),
        count(strays, "stray grant")
    );
    if suggestions.unlisted > 0 {
        text += &format!(
            " The least confidence that was set leaves out {}.",
            count(suggestions.unlisted, "lead")
        );
    }
    if !access.changes.is_empty() {
        text +=
            &format!(" This is the access after {} that were approved earlier.", access.changes.in_words());
    }
    finding("basis", Tone::Checked, &title, &text)
}

fn bulk_ticks() -> Markup {
    html! {
        .controls #bulk {
            label {
                "Least confidence to tick"
                input #least type="number" min="0" max="1" step="0.05" autocomplete="off";
            }
            button #all type="button" { "Tick all" }
            button #none type="button" { "Untick all" }
        }
    }
}

/// The bar that stays in view. CSV is on offer only if it keeps every name as text.
fn approval(suggestions: &Suggestions<'_>) -> Markup {
    html! {
        #approval {
            p #ticked role="status" {}
            @if SuggestionTable::Csv.check(suggestions).is_ok() {
                button #csv type="button" { "Save as CSV" }
            }
            button.main #workbook type="button" { "Save the approved table" }
        }
    }
}

fn picture() -> Markup {
    html! {
        p.lead {
            "Each column is a user and each row a permission, ordered so that roles show as blocks. "
            "Stray grants lie outside the blocks, and missing grants are white holes in them."
        }
        (parts::picture())
    }
}

fn grouped(heading: &str, noun: &str) -> Markup {
    html! {
        p.lead {
            "Each " (noun) " once, with the strongest evidence first. Untick what you do not approve, and save the "
            "rest for " code { "rolemin mine --changes" } "."
        }
        (listing("Search users and permissions", html! {
            th scope="col" { (heading) }
            th scope="col" { .columns { span { "Suggestions" } span { "Confidence" } } }
        }))
    }
}

fn roles() -> Markup {
    html! {
        p.lead {
            "The roles as they would be after the ticked changes. Whoever would still lack part of a role is no "
            "member of it. Mining the changed access may find fewer roles."
        }
        p #outcome role="status" {}
        (parts::role_table())
    }
}
