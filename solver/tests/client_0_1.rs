//! A client of the library as it was released in version 0.1.0, at commit af2aa57. It names every public item, with
//! its type. Programs like it are in use, so it must compile and pass for good: never edit it.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Mutex;
use std::time::Duration;

use rolemin_solver::{
    Bicliques, Certificate, Conflict, Constraints, Kernel, Matrix, Method, Milestone, Monitor, Permission,
    Phase, Progress, Role, Settings, Solution, Start, Stop, TooLarge, User, reduce, resume, solve,
    solve_constrained,
};

/// Three users who each hold two of three permissions.
fn triangle() -> Matrix {
    let pairs = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];
    let built: Result<Matrix, TooLarge> = Matrix::from_pairs(&pairs.map(|(u, p)| (User(u), Permission(p))));
    built.unwrap()
}

fn shared<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn key<T: Default + Ord + Hash>() {}
fn plain<T: Copy + Eq>() {}
fn comparable<T: Eq>() {}
fn shown<T: Display>() {}
fn error<T: Error>() {}

/// The traits of each type. This only has to compile.
const _: &[fn()] = &[
    shared::<Bicliques>,
    data::<Certificate>,
    data::<Conflict>,
    data::<Constraints>,
    data::<Kernel>,
    data::<Matrix>,
    data::<Method>,
    data::<Milestone>,
    data::<Permission>,
    data::<Phase>,
    data::<Progress>,
    data::<Role>,
    data::<Settings>,
    data::<Solution>,
    data::<Start>,
    data::<Stop>,
    data::<TooLarge>,
    data::<User>,
    key::<Permission>,
    key::<Role>,
    key::<User>,
    plain::<Conflict>,
    plain::<Method>,
    plain::<Milestone>,
    plain::<Permission>,
    plain::<Phase>,
    plain::<Progress>,
    plain::<Stop>,
    plain::<TooLarge>,
    plain::<User>,
    comparable::<Certificate>,
    comparable::<Matrix>,
    shown::<Phase>,
    error::<Conflict>,
    error::<TooLarge>,
];

const _: fn(&Matrix, &Settings, &dyn Monitor) -> Solution = solve;
type Constrained = Result<Solution, Conflict>;
const _: fn(&Matrix, &Constraints, &Settings, &dyn Monitor) -> Constrained = solve_constrained;
const _: fn(&Matrix, &[Start], &Constraints, &Settings, &dyn Monitor) -> Constrained = resume;
const _: fn(&Matrix) -> Kernel = reduce;

const _: [Stop; 5] = [Stop::Proven, Stop::TimeLimit, Stop::Interrupted, Stop::MemoryLimit, Stop::Finished];

#[test]
fn a_matrix_answers_for_its_rows_and_columns() {
    let matrix = triangle();
    let sizes: [usize; 4] =
        [matrix.user_count(), matrix.permission_count(), matrix.assignment_count(), Matrix::LIMIT];
    assert_eq!(sizes, [3, 3, 6, 1 << 30]);
    assert_eq!((matrix.users().clone().len(), matrix.permissions().clone().len()), (3, 3));
    assert_eq!(matrix.pairs().clone().next(), Some((User(0), Permission(1))));
    assert_eq!(matrix.permissions_of(User(0)), [Permission(1), Permission(2)]);
    assert_eq!(matrix.users_of(Permission(0)), [User(1), User(2)]);
    assert!(!matrix.holds(User(0), Permission(0)));
    assert_eq!((User(2).index(), Permission(1).index(), User(2).0, Permission(1).0), (2, 1, 2u32, 1u32));
}

#[derive(Default)]
struct Listener(Mutex<Vec<(Phase, usize, usize)>>);

impl Monitor for Listener {
    fn should_stop(&self) -> bool {
        false
    }

    fn progress(&self, progress: &Progress) {
        self.0.lock().unwrap().push((progress.phase, progress.roles, progress.lower_bound));
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        Some(Duration::from_secs(3600))
    }

    fn checkpoint(&self, _: Solution) {}
}

#[test]
fn every_method_solves_with_every_setting() {
    use Method::{Auto, BranchAndPrice, Decision, Enumerate, Greedy, LargeBicliques};
    let mut settings = Settings::default();
    assert_eq!((settings.method, settings.time_limit), (Method::default(), Some(Duration::from_secs(60))));
    (settings.time_limit, settings.threads, settings.seed) = (None, NonZeroUsize::new(1), 7u64);
    (settings.memory_limit, settings.pieces) = (1usize << 30, NonZeroUsize::MIN);
    (settings.max_bicliques, settings.large_size) = (100u64, 2usize);
    for method in [Auto, Enumerate, BranchAndPrice, Decision, Greedy, LargeBicliques] {
        settings.method = method;
        let listener = Listener::default();
        let solution = solve(&triangle(), &settings, &listener);
        assert!(solution.is_optimal());
        let Solution { roles, direct_grants, lower_bound, certificate, stop, .. } = solution;
        let Certificate { capacity, weights, bound, .. } = certificate;
        let weights: Vec<(User, Permission, u64)> = weights;
        assert_eq!((roles.len(), direct_grants, lower_bound, stop), (3, vec![], 3, Stop::Proven));
        assert_eq!((weights.iter().map(|entry| entry.2).sum::<u64>().div_ceil(capacity), bound), (3, 3usize));
        assert_eq!(listener.0.into_inner().unwrap().last(), Some(&(Phase::Links, 3, 3)));
    }
}

#[test]
fn heuristics_tell_their_milestones() {
    let mut settings = Settings::default();
    (settings.method, settings.pieces) = (Method::Greedy, NonZeroUsize::new(3).unwrap());
    let roles = |milestone: &Milestone| match *milestone {
        Milestone::SmallestDegree { before, after } | Milestone::LargestDegree { before, after } => {
            before + after
        }
        Milestone::Adopted { roles } => roles,
        Milestone::Merged { pieces, before, after } => pieces + before + after,
        _ => 0,
    };
    assert_eq!(solve(&triangle(), &settings, &()).milestones.iter().map(roles).sum::<usize>(), 9);
}

#[test]
fn every_phase_has_words() {
    use Phase::*;
    let early = [Twins, Resuming, IsolatedSet, Growing, Reduction, BoundSearch, CoverSearch, Enumeration];
    let late = [ColumnGeneration, Branching, DirectGrants, Links, Greedy, Lattice, LargeBicliques, Counting];
    assert!(
        early.iter().chain(&late).chain(&[Colouring, Merging]).all(|phase| !phase.to_string().is_empty())
    );
}

#[test]
fn constraints_hold_or_conflict() {
    let (mut constraints, settings) = (Constraints::default(), Settings::default());
    constraints.keep = vec![Role { users: vec![], permissions: vec![Permission(1), Permission(2)] }];
    (constraints.birthright, constraints.max_roles, constraints.min_users) = (true, Some(1usize), 1usize);
    let solution = solve_constrained(&triangle(), &constraints, &settings, &()).unwrap();
    assert_eq!((solution.kept, solution.birthright, solution.direct_grants.len()), (vec![Some(0)], None, 4));

    constraints.max_direct = Some(0usize);
    let roles = match solve_constrained(&triangle(), &constraints, &settings, &()).unwrap_err() {
        Conflict::TooFewRoles { roles, .. } => roles,
        Conflict::TooManyGiven { roles: other, .. }
        | Conflict::TooFewUsers { users: other, .. }
        | Conflict::RarePermissions { direct_grants: other, .. } => panic!("{other}"),
        Conflict::NotFound { roles, direct_grants, .. } => panic!("{roles} {direct_grants}"),
        other => panic!("{other}"),
    };
    assert_eq!(roles, 3);
}

#[test]
fn a_search_resumes_from_a_solution_or_from_parts() {
    let (matrix, mut settings) = (triangle(), Settings::default());
    let whole = Start::from(solve(&matrix, &settings, &()));
    let mut parts = Start::default();
    (parts.roles, parts.capacity, parts.weights) =
        (whole.roles.clone(), whole.capacity, whole.weights.clone());
    settings.time_limit = Some(Duration::ZERO);
    for start in [whole, parts] {
        assert!(resume(&matrix, &[start], &Constraints::default(), &settings, &()).unwrap().is_optimal());
    }
}

#[test]
fn the_kernel_and_the_bicliques_can_be_had_alone() {
    let (matrix, kernel) = (triangle(), reduce(&triangle()));
    let assignments: &[(User, Permission)] = kernel.assignments();
    assert_eq!((assignments.len(), kernel.assignment_count(), kernel.forced_roles()), (6, 6, 0));
    assert_eq!(kernel.compatible_pairs(&matrix), 6u64);
    assert_eq!(Bicliques::of(&matrix).threads(NonZeroUsize::new(1)).count(u64::MAX, &()), Some(6u64));
    let visit =
        |role: &Role| if role.users.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    assert!(Bicliques::of_kernel(&matrix, &kernel).for_each(&(), visit));
}
