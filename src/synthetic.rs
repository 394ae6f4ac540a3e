//! Synthetic access with planted roles.
//!
//! Users come one at a time, so memory does not grow with their number. Roles, memberships and noise
//! draw from separate streams: with one seed, a noisy input is the clean one plus its noise.

use std::ops::RangeInclusive;

use foldhash::HashSet;
use oorandom::Rand32;

/// How often a skewed draw may hit an item that is taken, before an even draw stands in for it:
/// faithfulness to a steep skew, against time.
const SKEWED_TRIES: usize = 16;

/// The shape of the access to generate. No range reaches past the number of items that it draws from.
pub(crate) struct Shape {
    pub(crate) permissions: u32,
    pub(crate) roles: u32,
    pub(crate) roles_per_user: RangeInclusive<u32>,
    pub(crate) permissions_per_role: RangeInclusive<u32>,
    /// The exponent of Zipf's law for the popularity of roles and of permissions.
    pub(crate) skew: f64,
    /// The chance that an assignment brings a stray one with it.
    pub(crate) stray: f64,
    /// The chance that an assignment is left out.
    pub(crate) missing: f64,
}

/// An endless supply of users.
pub(crate) struct Population {
    shape: Shape,
    roles: Vec<Vec<u32>>,
    popularity: Popularity,
    memberships: Rand32,
    noise: Rand32,
}

impl Population {
    /// Plants the roles.
    pub(crate) fn new(shape: Shape, seed: u64) -> Self {
        let [mut planting, memberships, noise] = [1, 2, 3].map(|stream| Rand32::new_inc(seed, stream));
        let permissions = Popularity::new(shape.permissions, shape.skew);
        let roles = (0..shape.roles).map(|_| permissions.draw(&shape.permissions_per_role, &mut planting));
        let (roles, popularity) = (roles.collect(), Popularity::new(shape.roles, shape.skew));
        Self { shape, roles, popularity, memberships, noise }
    }

    /// The permissions of the next user, in rising order. There is at least one.
    pub(crate) fn next_user(&mut self) -> Vec<u32> {
        let roles = self.popularity.draw(&self.shape.roles_per_user, &mut self.memberships);
        let mut planted: Vec<_> =
            roles.iter().flat_map(|&role| &self.roles[role as usize]).copied().collect();
        planted.sort_unstable();
        planted.dedup();
        if self.shape.stray + self.shape.missing > 0.0 { self.with_noise(&planted) } else { planted }
    }

    fn with_noise(&mut self, planted: &[u32]) -> Vec<u32> {
        let Self { shape, noise, .. } = self;
        let mut held: Vec<_> = planted.iter().copied().filter(|_| fraction(noise) >= shape.missing).collect();
        let wanted = planted.iter().filter(|_| fraction(noise) < shape.stray).count();
        let mut strays = HashSet::default();
        while strays.len() < wanted.min(shape.permissions as usize - planted.len()) {
            let permission = noise.rand_range(0..shape.permissions);
            if planted.binary_search(&permission).is_err() && strays.insert(permission) {
                held.push(permission);
            }
        }
        if held.is_empty() {
            held.push(planted[0]);
        }
        held.sort_unstable();
        held
    }
}

/// Zipf's law: item k, counted from 1, is drawn in proportion to k to the power of minus the skew.
struct Popularity {
    items: u32,
    /// The running sums of those proportions. Without skew there are none, and every draw is even.
    sums: Vec<f64>,
}

impl Popularity {
    fn new(items: u32, skew: f64) -> Self {
        let add = |sum: &mut f64, rank: u32| {
            *sum += f64::from(rank).powf(-skew);
            Some(*sum)
        };
        Self { items, sums: if skew > 0.0 { (1..=items).scan(0.0, add).collect() } else { Vec::new() } }
    }

    /// Distinct items, as many as an even draw from `counts` says.
    fn draw(&self, counts: &RangeInclusive<u32>, random: &mut Rand32) -> Vec<u32> {
        let count = random.rand_range(*counts.start()..counts.end() + 1) as usize;
        let mut misses = 0;
        let (mut items, mut taken) = (Vec::with_capacity(count), HashSet::default());
        while items.len() < count {
            let item = match self.sums.split_last() {
                Some((total, sums)) if misses < SKEWED_TRIES => {
                    let point = fraction(random) * total;
                    sums.partition_point(|&sum| sum <= point) as u32
                }
                _ => random.rand_range(0..self.items),
            };
            if taken.insert(item) {
                items.push(item);
                misses = 0;
            } else {
                misses += 1;
            }
        }
        items
    }
}

/// An even draw from 0 up to, but not including, 1.
fn fraction(random: &mut Rand32) -> f64 {
    f64::from(random.rand_u32()) / (f64::from(u32::MAX) + 1.0)
}
