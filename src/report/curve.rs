//! Draws coverage against the number of roles, as SVG, with its milestones in a table.

use maud::{Markup, html};

use super::parts::percent;
use crate::policy::Coverage;
use crate::wording::{count, number};

/// The shares of the assignments that the table lists, in percent.
const MILESTONES: [u64; 6] = [50, 80, 90, 95, 99, 100];
/// The size of the drawing, and the edges of the plot inside it.
const VIEW: &str = "0 0 680 300";
const LEFT: f64 = 46.0;
const RIGHT: f64 = 660.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 252.0;
/// The most points on the line: about one for each pixel.
const MOST_POINTS: usize = 1000;
/// The most steps between the labels on the axis of roles.
const MOST_TICKS: usize = 8;

pub(super) fn figure(coverage: &Coverage) -> Markup {
    html! {
        .curve {
            (drawing(coverage))
            table #milestones {
                thead { tr { th { "Share covered" } th.number { "Roles" } } }
                tbody {
                    @for (share, roles) in milestones(coverage) {
                        tr { td { (share) } td.number { (roles) } }
                    }
                }
            }
        }
    }
}

/// Each share once, with the roles that reach it.
fn milestones(coverage: &Coverage) -> Vec<(String, String)> {
    let reached = |share| Some((format!("{share}%"), number(coverage.roles_for(share)?)));
    let mut rows: Vec<_> = MILESTONES.into_iter().filter_map(reached).collect();
    let roles = coverage.ranking.len();
    if coverage.covered[roles] < coverage.total {
        let mut share = percent(coverage.covered[roles], coverage.total);
        if rows.last().is_some_and(|(listed, _)| *listed == share) {
            rows.pop();
        } else if MILESTONES.iter().any(|missed| format!("{missed}%") == share) {
            share = format!("under {share}");
        }
        rows.push((share, format!("all {}", number(roles))));
        rows.push(("The rest".into(), "direct grants".into()));
    }
    rows
}

fn drawing(coverage: &Coverage) -> Markup {
    let roles = coverage.ranking.len();
    let x = |rank: usize| along(LEFT, RIGHT, rank, roles);
    let y = |rank: usize| along(BOTTOM, TOP, coverage.covered[rank], coverage.total);
    let ranks = (0..roles).step_by(roles.div_ceil(MOST_POINTS).max(1)).chain([roles]);
    let line = ranks.map(|rank| format!("{},{}", x(rank), y(rank))).collect::<Vec<_>>().join(" ");
    let description = format!(
        "The share of assignments that roles cover, rising to {} at {}",
        percent(coverage.covered[roles], coverage.total),
        count(roles, "role")
    );
    html! {
        svg viewBox=(VIEW) role="img" aria-label=(description) {
            polygon.area points={ (line) " " (x(roles)) "," (BOTTOM) } {}
            @for share in (0..=100).step_by(25) {
                @let level = along(BOTTOM, TOP, share, 100);
                line.grid x1=(LEFT) x2=(RIGHT) y1=(level) y2=(level) {}
                text x=(LEFT - 8.0) y=(level + 4.0) text-anchor="end" { (share) "%" }
            }
            @for rank in (0..=roles).step_by(tick_step(roles)) {
                line.grid x1=(x(rank)) x2=(x(rank)) y1=(BOTTOM) y2=(BOTTOM + 5.0) {}
                text x=(x(rank)) y=(BOTTOM + 20.0) text-anchor="middle" { (number(rank)) }
            }
            text x=(LEFT.midpoint(RIGHT)) y=(BOTTOM + 42.0) text-anchor="middle" { "Number of roles" }
            polyline.line points=(line) {}
            @for rank in MILESTONES.into_iter().filter_map(|share| coverage.roles_for(share)) {
                circle.milestone cx=(x(rank)) cy=(y(rank)) r="3.5" {}
            }
        }
    }
}

/// The coordinate that lies `part / whole` of the way, to a tenth.
fn along(from: f64, to: f64, part: usize, whole: usize) -> f64 {
    (10.0 * (from + (to - from) * part as f64 / whole.max(1) as f64)).round() / 10.0
}

/// The smallest of 1, 2, 5, 10, 20... that keeps the labels apart.
fn tick_step(roles: usize) -> usize {
    let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    steps.find(|step| roles / step <= MOST_TICKS).expect("the steps grow without end")
}
