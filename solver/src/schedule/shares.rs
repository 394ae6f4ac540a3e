//! Who gets how much of a round, by what is likely to narrow the gap.

/// Crowns lead once they have gained one part in so many of the gap. No fractional cover sees what they do.
const LEADING_CROWNS: usize = 4;
/// From one part in so many, they are worth waiting for.
const PROMISING_CROWNS: usize = 32;
/// A smaller gain slows the engine only once the rounds are long, since a problem of middling size is proven by then.
const TELLING_CROWN_GAIN: usize = 8;
const LONG_ROUND: u64 = 200_000_000;
/// The engine draws on the crowns of the bound search, while that lags by at most one part in so many of the gap.
const NEAR_LAG: usize = 4;
/// The tree can close a gap of at most so many roles, whatever crowns there are.
const NARROW_GAP: usize = 4;
/// Across a gap wider than this, the tree gains a role or two at most.
const WIDE_GAP: usize = 10;
/// Across a narrow one, each round without a better cover halves the share of the cover searches, up to so many times.
const MOST_HALVINGS: usize = 3;

/// Across a gap larger than this, the engine is slow to start, so it waits while a round takes one part in so many off.
const LARGE_GAP: usize = 1000;
const FALLING: usize = 100;
/// Up to this gap, the cover searches gain more from the engine's favourites, and the bound from its crowns, than
/// from the time that those take.
const FAVOURED_GAP: usize = 500;

/// How far the exact engine has come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Proof {
    Waiting,
    Fractional,
    Cutting,
    Branching,
}

/// What is known before a round.
pub(super) struct Outlook {
    pub(super) gap: usize,
    /// The gap before the last round.
    pub(super) last_gap: usize,
    pub(super) crown_gain: usize,
    /// How far the bound search is behind the engine.
    pub(super) bound_lag: usize,
    pub(super) proof: Proof,
    /// Whether the fractional cover is in its cheap first rounds, or has crowns of its own.
    pub(super) is_catching_up: bool,
    pub(super) has_shortlist: bool,
    /// The rounds since the cover last got better, or a search joined.
    pub(super) idle_rounds: usize,
}

/// The steps of each technique in a round.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    pub(super) engine: u64,
    pub(super) bounds: u64,
    /// For the search among all bicliques, which is in windows if the problem is large.
    pub(super) covers: u64,
    /// For the searches among a shortlist, and among codes.
    pub(super) special_covers: u64,
    /// For the search from a sketch, which is the best sign that a smaller cover exists.
    pub(super) sketch: u64,
    /// What a thread may spend beyond these while the round waits for the engine. After that it helps the engine.
    pub(super) extra: u64,
}

impl Shares {
    pub(super) fn new(steps: u64, outlook: Outlook) -> Self {
        let Outlook {
            gap,
            last_gap,
            crown_gain,
            bound_lag,
            proof,
            is_catching_up,
            has_shortlist,
            idle_rounds,
        } = outlook;
        let crown_gain = if crown_gain >= TELLING_CROWN_GAIN || steps >= LONG_ROUND { crown_gain } else { 0 };
        let crowns_tell = gap > NARROW_GAP && LEADING_CROWNS * crown_gain >= gap;
        let (crowns_lead, engine_leads) =
            (crowns_tell && bound_lag == 0, is_catching_up && gap <= FAVOURED_GAP);
        let engine = match proof {
            _ if engine_leads => steps,
            _ if crowns_lead => steps / 8,
            Proof::Waiting if gap > NARROW_GAP && PROMISING_CROWNS * crown_gain >= gap => steps / 8,
            Proof::Waiting if gap > LARGE_GAP && last_gap >= gap + gap / FALLING => 0,
            Proof::Branching if gap > WIDE_GAP => steps / 4,
            _ => steps,
        };
        let bounds = match proof {
            _ if engine_leads && crowns_tell && NEAR_LAG * bound_lag <= gap => steps / 4,
            _ if engine_leads && crowns_tell => steps / 32,
            _ if crowns_lead => steps,
            Proof::Waiting => steps,
            Proof::Fractional => steps / 8,
            _ if gap > NARROW_GAP => steps / 32,
            _ => 0,
        };
        let special_covers = if gap > NARROW_GAP { steps } else { steps >> idle_rounds.min(MOST_HALVINGS) };
        let covers = match proof {
            _ if has_shortlist => special_covers / 4,
            Proof::Fractional if !crowns_lead => special_covers / 2,
            _ => special_covers,
        };
        let extra = if gap > WIDE_GAP { 32 * steps } else { 2 * steps };
        Self { engine, bounds, covers, special_covers, sketch: steps, extra }
    }

    /// The shares where the cover searches have a thread of their own for as long as the engine runs. It need not wait for
    /// them then.
    pub(super) fn beside_engine(self) -> Self {
        Self {
            covers: self.covers / 8,
            special_covers: self.special_covers / 8,
            sketch: self.sketch / 8,
            ..self
        }
    }
}
