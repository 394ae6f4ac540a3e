//! A role as its links, each with what it is worth.

use smallvec::SmallVec;

use crate::model::{Assignment, BySide, Problem, Role, Side};
use crate::search::coverage::Coverage;

/// A user or a permission of a role.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) line: u32,
    /// The assignments of the line that the role alone covers, less its holes there.
    pub(super) worth: i32,
}

#[derive(Clone, Default)]
pub(super) struct LinkedRole {
    /// By rising line.
    pub(super) links: BySide<Vec<Link>>,
    pub(super) holes: usize,
}

impl LinkedRole {
    /// A role whose links are yet to be [weighed](weigh).
    pub(super) fn unweighed(role: &Role) -> Self {
        let links =
            |side: Side| side.lines_of(role).into_iter().map(|line| Link { line, worth: 0 }).collect();
        Self { links: BySide::from_fn(links), holes: 0 }
    }

    #[inline]
    pub(super) fn find(&self, side: Side, line: u32) -> Result<usize, usize> {
        self.links[side].binary_search_by_key(&line, |link| link.line)
    }

    pub(super) fn lines(
        &self,
        side: Side,
    ) -> impl ExactSizeIterator<Item = u32> + DoubleEndedIterator + Clone {
        self.links[side].iter().map(|link| link.line)
    }

    pub(super) fn area(&self) -> usize {
        self.links[Side::Users].len() * self.links[Side::Permissions].len()
    }

    /// What the role adds to the cost by being there.
    pub(super) fn price(&self) -> usize {
        1 + self.link_count() + self.holes
    }

    pub(super) fn link_count(&self) -> usize {
        self.links[Side::Users].len() + self.links[Side::Permissions].len()
    }
}

/// Where a permission stands with one user.
#[derive(Clone, Copy)]
enum Standing {
    Lacked,
    /// Held, and not required.
    Free,
    Required(Assignment),
}

/// Covers what the roles grant, and finds their holes and the worth of their links. It goes user by user, which is
/// many times faster than link by link.
pub(super) fn weigh(
    roles: &mut [LinkedRole],
    roles_of_users: &[SmallVec<[u32; 4]>],
    problem: &Problem,
    coverage: &mut Coverage,
) {
    let allowed = problem.allowed();
    let mut standings = vec![Standing::Lacked; allowed.permission_count()];
    let mut weighed = vec![0; roles.len()];
    for (user, slots) in allowed.users().zip(roles_of_users).filter(|(_, slots)| !slots.is_empty()) {
        allowed.permissions_of(user).iter().for_each(|held| standings[held.index()] = Standing::Free);
        problem.row(user).for_each(|at| standings[problem.permission(at).index()] = Standing::Required(at));
        for slot in slots.iter().map(|&slot| slot as usize) {
            for held in roles[slot].lines(Side::Permissions) {
                if let Standing::Required(assignment) = standings[held as usize] {
                    coverage.cover(assignment, slot);
                }
            }
        }
        for slot in slots.iter().map(|&slot| slot as usize) {
            let (LinkedRole { links, holes }, mut worth) = (&mut roles[slot], 0);
            for link in &mut links[Side::Permissions] {
                let change = match standings[link.line as usize] {
                    Standing::Lacked => -1,
                    Standing::Free => 0,
                    Standing::Required(assignment) => i32::from(coverage.owner(assignment).is_some()),
                };
                *holes += usize::from(change < 0);
                link.worth += change;
                worth += change;
            }
            links[Side::Users][weighed[slot]].worth = worth;
            weighed[slot] += 1;
        }
        allowed.permissions_of(user).iter().for_each(|held| standings[held.index()] = Standing::Lacked);
    }
}
