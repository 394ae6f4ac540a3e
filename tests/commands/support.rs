//! Runs the program in a folder of its own.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_rolemin");
pub(crate) const FIGURE_1: &str = include_str!("../../data/figure1.rmp");
/// Three users who each hold two of three permissions.
pub(crate) const TRIANGLE: &str = "a\ty\tz\nb\tx\tz\nc\tx\ty\n";
/// A policy for [`TRIANGLE`]. Files like it are in use, so it must open for good: never edit it.
pub(crate) const VERSION_1: &str = include_str!("../policies/version-1.json");

pub(crate) type Pairs = BTreeSet<(String, String)>;

/// A temporary working folder.
pub(crate) struct Folder(TempDir);

impl Folder {
    /// A folder with the given text as `in.rmp`.
    pub(crate) fn with_input(text: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("in.rmp", text);
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The names of all its files, hidden ones too, in order.
    pub(crate) fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let names: BTreeSet<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
        names.into_iter().map(|name| name.into_string().unwrap()).collect()
    }

    /// A command that runs in the folder, with no standard input.
    pub(crate) fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path()).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// The program with arguments, which are split at spaces.
    pub(crate) fn rolemin(&self, arguments: &str) -> Command {
        let mut command = self.command(PROGRAM);
        command.args(arguments.split_whitespace());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.rolemin(arguments))
    }
}

/// A finished run, with assertions that can be chained.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    pub(crate) fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in {self:#?}");
        self
    }

    #[track_caller]
    pub(crate) fn never_prints(self, text: &str) -> Self {
        assert!(!self.stdout.contains(text), "{text:?} in {self:#?}");
        self
    }

    #[track_caller]
    pub(crate) fn notes(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in {self:#?}");
        self
    }

    /// Asserts status 2, no result, and the given words in the message.
    #[track_caller]
    pub(crate) fn fails_with(self, text: &str) -> Self {
        assert_eq!(self.stdout, "");
        self.exits(2).notes("error: ").notes(text)
    }

    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// Each file of ../shared/benchmarks, with its row of known values.
pub(crate) fn benchmarks() -> Vec<(PathBuf, HashMap<String, String>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/benchmarks");
    let mut table =
        csv::ReaderBuilder::new().delimiter(b'\t').from_path(folder.join("expected.tsv")).unwrap();
    let rows: Vec<HashMap<String, String>> = table.deserialize().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    rows.into_iter().map(|row| (folder.join(&row["file"]), row)).collect()
}

/// A crown graph: user i holds every permission but the i-th.
pub(crate) fn crown(size: usize) -> String {
    let held = |user| (0..size).filter(|&p| p != user).map(|p| format!("\tp{p}")).collect::<String>();
    (0..size).map(|user| format!("u{user}{}\n", held(user))).collect()
}

/// The slack matrix of a polygon with 32 corners. It needs 8 roles (Vandaele et al.), and no search proves that.
pub(crate) fn unprovable() -> String {
    let is_held = |user: usize, p: usize| user != p && user != (p + 1) % 32;
    let held = |user| (0..32).filter(|&p| is_held(user, p)).map(|p| format!("\tp{p}")).collect::<String>();
    (0..32).map(|user| format!("u{user}{}\n", held(user))).collect()
}

/// The assignments of RMPlib text.
pub(crate) fn pairs(text: &str) -> Pairs {
    let lines = text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('\t'));
    lines.flat_map(|(user, held)| held.split('\t').map(move |p| (user.to_owned(), p.to_owned()))).collect()
}

pub(crate) fn roles(policy: &Value) -> &[Value] {
    policy["roles"].as_array().unwrap()
}

pub(crate) fn strings(list: &Value) -> Vec<String> {
    serde_json::from_value(list.clone()).unwrap()
}

/// What the roles of a policy grant.
pub(crate) fn granted(policy: &Value) -> Pairs {
    let mut granted = Pairs::new();
    for role in roles(policy) {
        for user in strings(&role["users"]) {
            granted.extend(gives(policy, role).into_iter().map(|p| (user.clone(), p)));
        }
    }
    granted
}

/// A role's own permissions and those that it inherits.
pub(crate) fn gives(policy: &Value, role: &Value) -> BTreeSet<String> {
    let juniors = role.get("juniors").map(strings).unwrap_or_default();
    let juniors =
        juniors.iter().map(|name| roles(policy).iter().find(|role| role["name"] == **name).unwrap());
    juniors.flat_map(|junior| gives(policy, junior)).chain(strings(&role["permissions"])).collect()
}

/// A policy for the crown of 40 with weight 1 on every assignment. That certificate holds, and takes hours to check.
pub(crate) fn slow_to_check() -> String {
    let weights: Vec<_> = pairs(&crown(40)).into_iter().map(|(user, held)| json!([user, held, 1])).collect();
    let role = |user: usize| {
        let held: Vec<_> = (0..40).filter(|&p| p != user).map(|p| format!("p{p}")).collect();
        json!({"name": format!("r{user}"), "users": [format!("u{user}")], "permissions": held})
    };
    let mut policy: Value = serde_json::from_str(VERSION_1).unwrap();
    (policy["roles"], policy["status"]) = ((0..40).map(role).collect(), "feasible".into());
    (policy["lower_bound"], policy["certificate"]) = (4.into(), json!({"capacity": 400, "weights": weights}));
    policy.to_string()
}
