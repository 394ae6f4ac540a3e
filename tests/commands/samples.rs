//! Inputs and policies that try the report and the exports.

use serde_json::{Value, json};

use crate::support::{Folder, Pairs, Run, granted, strings};

pub(crate) const COMPANY: &str = include_str!("../../data/company.csv");
pub(crate) const MESSY_COMPANY: &str = include_str!("../../data/company-messy.csv");
pub(crate) const AWKWARD: &str = include_str!("../fixtures/awkward_names.csv");

/// Names that trouble some system, besides those of [`AWKWARD`].
const MORE_NAMES: [&str; 36] = [
    "# remark",
    "---",
    "two words",
    "CORP\\zoë",
    "a|b",
    "o'neil",
    "*",
    "f(x)[0]",
    "smile :)",
    "(a]",
    "\"quoted\"",
    "-1",
    "-x",
    "+A1",
    "@SUM(1)",
    "＝1",
    "a;=1",
    "a=b;c",
    " padded",
    "tab\there",
    "two\nlines",
    "bell\u{7}",
    "\u{202e}reversed",
    "<!--<script>",
    "<r>rich</r>",
    "_x0041_",
    "&amp;",
    "__proto__",
    "r.sub",
    ":name",
    "\\q",
    "$$",
    "public",
    "none",
    "pg_x",
    "MiXed",
];

/// Where a policy has its awkward names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    User,
    Permission,
    Role,
}

pub(crate) const KINDS: [Kind; 3] = [Kind::User, Kind::Permission, Kind::Role];

pub(crate) fn awkward_names() -> Vec<String> {
    let shared = csv_pairs(AWKWARD, &["permission"]).into_iter().flat_map(|(user, held)| [user, held]);
    shared.chain(MORE_NAMES.map(String::from)).collect()
}

/// The assignments of a table with a `user` column. Several permission columns are joined by `|`.
pub(crate) fn csv_pairs(text: &str, permission: &[&str]) -> Pairs {
    let rows = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
    let pair = |row: std::collections::HashMap<String, String>| {
        let parts: Vec<_> = permission.iter().map(|&column| row[column].as_str()).collect();
        (row["user"].clone(), parts.join("|"))
    };
    rows.map(|row| pair(row.unwrap())).collect()
}

/// A policy that claims nothing.
pub(crate) fn policy(roles: Value, direct_grants: Value) -> Value {
    json!({"format": "rolemin-policy", "version": 1, "status": "feasible", "lower_bound": 0,
           "roles": roles, "direct_grants": direct_grants})
}

/// A policy with the given names of one kind. Each role has two users, and each user a direct grant.
pub(crate) fn ring(kind: Kind, names: &[String]) -> Value {
    let size = names.len().max(3);
    let name = |wanted: Kind, at: usize| match names.get(at % size) {
        Some(name) if wanted == kind => name.clone(),
        _ => format!("{wanted:?}{}", at % size),
    };
    let role = |at| {
        json!({"name": name(Kind::Role, at), "users": [name(Kind::User, at), name(Kind::User, at + 1)],
               "permissions": [name(Kind::Permission, at)]})
    };
    let direct = |at| json!([name(Kind::User, at), name(Kind::Permission, at + 1)]);
    policy((0..size).map(role).collect(), (0..size).map(direct).collect())
}

/// A policy of so many roles, each of which inherits from the next. Only the first has a member.
pub(crate) fn chain(levels: usize) -> Value {
    let role = |at: usize| {
        json!({"name": format!("r{at}"), "users": Vec::from_iter((at == 0).then_some("top")),
               "permissions": [format!("p{at}")],
               "juniors": Vec::from_iter((at + 1 < levels).then(|| format!("r{}", at + 1)))})
    };
    let mut chain = policy((0..levels).map(role).collect(), json!([]));
    chain["version"] = 2.into();
    chain
}

/// Options under which the company's roles inherit, some of them without members of their own.
pub(crate) const INHERITING: &str = "--hierarchy --objective size --max-direct 0 --threads 1";

/// What the roles and the direct grants of a policy give.
pub(crate) fn access(policy: &Value) -> Pairs {
    let direct = policy["direct_grants"].as_array().unwrap().iter().map(strings);
    granted(policy).into_iter().chain(direct.map(|pair| (pair[0].clone(), pair[1].clone()))).collect()
}

/// A folder with the policy as `policy.json`.
pub(crate) fn with_policy(policy: &Value) -> Folder {
    let folder = Folder::with_input("");
    folder.write("policy.json", policy.to_string());
    folder
}

/// A folder with the table as `in.csv`, and what `mine` makes of it with the options as `policy.json`.
pub(crate) fn mined(table: &str, options: &str) -> Folder {
    let folder = Folder::with_input("");
    folder.write("in.csv", table);
    folder.run(&format!("mine in.csv -o policy.json {options}")).exits(0);
    folder
}

/// Two teams of ten with six permissions each, and one change of each kind that would make them regular.
pub(crate) struct Teams<'a> {
    /// Somebody of the first team, and the permission of it that they lack.
    pub(crate) missing: [&'a str; 2],
    /// Somebody of the second team, and a permission that nobody else holds.
    pub(crate) stray: [&'a str; 2],
}

impl Teams<'_> {
    pub(crate) const PLAIN: Teams<'static> = Teams { missing: ["ann", "git"], stray: ["bob", "vault"] };

    /// The access after both changes.
    pub(crate) fn regular(&self) -> Pairs {
        let team = |user: &str, permission: &str, letter: char| {
            let users: Vec<_> = (1..10).map(|at| format!("{letter}-user{at}")).chain([user.into()]).collect();
            let held = (1..6).map(move |at| format!("{letter}-right{at}")).chain([permission.to_owned()]);
            Vec::from_iter(held.flat_map(|held| users.iter().map(move |user| (user.clone(), held.clone()))))
        };
        let teams = [team(self.missing[0], self.missing[1], 'a'), team(self.stray[0], "b-right6", 'b')];
        teams.into_iter().flatten().collect()
    }

    /// A folder with the access before them as `in.csv`, in which the teams are `Blue` and `Green`.
    pub(crate) fn folder(&self) -> Folder {
        let mut pairs = self.regular();
        pairs.remove(&self.missing.map(String::from).into());
        pairs.insert(self.stray.map(String::from).into());
        let mut table =
            csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(Vec::new());
        table.write_record(["user", "permission", "team"]).unwrap();
        for (user, permission) in &pairs {
            let is_first = user.starts_with("a-user") || user == self.missing[0];
            table.write_record([user.as_str(), permission, if is_first { "Blue" } else { "Green" }]).unwrap();
        }
        let folder = Folder::with_input("");
        folder.write("in.csv", table.into_inner().unwrap());
        folder
    }

    /// Asserts that mining with a table of changes makes exactly the two, and returns the run.
    #[track_caller]
    pub(crate) fn assert_mended_by(&self, folder: &Folder, table: &str) -> Run {
        let run = folder.run(&format!("mine in.csv --no-split --changes {table} -o policy.json")).exits(0);
        let policy = folder.json("policy.json");
        assert_eq!(granted(&policy), self.regular());
        assert_eq!(policy["approved_changes"], json!({"revoked": [self.stray], "granted": [self.missing]}));
        run
    }
}

/// The table that mends [`Teams::PLAIN`].
pub(crate) const TEAM_CHANGES: &str = "action,user,permission\nrevoke,bob,vault\ngrant,ann,git\n";
