//! The paths that the columns name, as a tree that a document is walked along.
//!
//! A path is keys joined by `.`, and passes through arrays. A key's own dots count as steps too, so
//! `@odata.type` needs no quoting. A column is one path, or several joined by `+`.

/// The step to each key of an object whose keys are data.
pub(super) const EACH_KEY: &str = "@key";
/// The step to each value of such an object.
pub(super) const EACH_VALUE: &str = "@value";
/// What joins the paths of one column.
pub(super) const UNION: &str = "+";

/// A set of columns, with a bit for each position.
pub(super) type ColumnSet = u64;

/// The positions of the columns in a set.
pub(super) fn members(set: ColumnSet) -> impl Iterator<Item = usize> {
    (0..(ColumnSet::BITS - set.leading_zeros()) as usize).filter(move |column| set >> column & 1 == 1)
}

/// The place that some steps lead to.
#[derive(Default)]
pub(super) struct PathStep {
    pub(super) path: String,
    /// The columns with a path that ends here.
    pub(super) ending: ColumnSet,
    /// The columns with a path that ends here or further on.
    pub(super) reached: ColumnSet,
    /// The keys that lead further, each with a position in the tree.
    next: Vec<(String, usize)>,
}

/// The steps of all paths.
pub(super) struct PathTree {
    pub(super) steps: Vec<PathStep>,
}

impl PathTree {
    pub(super) const ROOT: usize = 0;

    /// There must be no more columns than a [`ColumnSet`] has bits.
    pub(super) fn new(columns: &[String]) -> Self {
        let mut tree = Self { steps: vec![PathStep::default()] };
        for (position, column) in columns.iter().enumerate() {
            for path in column.split(UNION) {
                tree.insert(path, 1 << position);
            }
        }
        tree
    }

    fn insert(&mut self, path: &str, column: ColumnSet) {
        let mut at = Self::ROOT;
        self.steps[at].reached |= column;
        for key in path.split('.') {
            at = self.follow(at, key).unwrap_or_else(|| {
                let (new, path) = (self.steps.len(), joined(&self.steps[at].path, key));
                self.steps[at].next.push((key.to_owned(), new));
                self.steps.push(PathStep { path, ..PathStep::default() });
                new
            });
            self.steps[at].reached |= column;
        }
        self.steps[at].ending |= column;
    }

    /// Where a key leads, if any path takes it.
    pub(super) fn follow(&self, from: usize, key: &str) -> Option<usize> {
        key.split('.').try_fold(from, |at, part| {
            self.steps[at].next.iter().find(|(wanted, _)| wanted == part).map(|&(_, next)| next)
        })
    }
}

/// A path with one more key.
pub(super) fn joined(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

/// Whether a path is the other one, or leads on from it.
pub(super) fn is_within(path: &str, other: &str) -> bool {
    other.is_empty() || path.strip_prefix(other).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
