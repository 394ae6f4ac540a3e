//! A PostgreSQL cluster of one test's own, on a free loopback port. Roles belong to a whole cluster, so
//! tests cannot share one.

use std::collections::BTreeSet;
use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::json;

use crate::support::{Folder, Pairs, Run};

/// Who runs the server in root's place, which PostgreSQL refuses.
const NOBODY: u32 = 65534;
/// The roles that a test has made.
const MADE_ROLES: &str = "pg_roles WHERE NOT rolsuper AND rolname !~ '^pg_'";

pub(super) struct Server {
    folder: Folder,
    is_root: bool,
    port: u16,
    password: String,
}

impl Server {
    pub(super) fn start() -> Self {
        let folder = Folder::with_input("");
        let password = RandomState::new().hash_one(0).to_string();
        folder.write("password", &password);
        let is_root = fs::metadata(folder.path("password")).unwrap().uid() == 0;
        if is_root {
            for name in [".", "password"] {
                chown(folder.path(name), Some(NOBODY), Some(NOBODY)).unwrap();
            }
        }
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let server = Self { folder, is_root, port, password };
        let setup = "-D data -U postgres -A scram-sha-256 --pwfile password -E UTF8 --no-locale --no-sync";
        Run::of(server.program("initdb").args(setup.split(' '))).exits(0);
        let options = format!("-h 127.0.0.1 -p {port} -F -c unix_socket_directories=");
        Run::of(server.program("pg_ctl").args(["start", "-D", "data", "-l", "log", "-o", &options])).exits(0);
        server
    }

    /// One of the server's programs: from Debian's folder for them, or else from the `PATH`.
    fn program(&self, name: &str) -> Command {
        let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
        let folder =
            versions.map(|version| version.path().join("bin")).filter(|bin| bin.join("initdb").exists());
        let mut command = self.folder.command(folder.max().map_or(PathBuf::from(name), |bin| bin.join(name)));
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap_or_default());
        if self.is_root && name != "psql" {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }

    fn psql(&self, encoding: &str) -> Command {
        let mut command = self.program("psql");
        command.arg("-XqAt").envs(self.connection()).env("PGCLIENTENCODING", encoding);
        command
    }

    /// The environment that leads a client here.
    pub(super) fn connection(&self) -> [(&str, String); 4] {
        [
            ("PGHOST", "127.0.0.1".into()),
            ("PGPORT", self.port.to_string()),
            ("PGUSER", "postgres".into()),
            ("PGPASSWORD", self.password.clone()),
        ]
    }

    /// Runs a script as carelessly as a user might: from a Windows console, and without stopping at errors.
    pub(super) fn load(&self, script: &Path) -> Run {
        Run::of(self.psql("WIN1252").arg("-f").arg(script))
    }

    pub(super) fn query(&self, sql: &str) -> String {
        self.folder.write("query.sql", sql);
        Run::of(self.psql("UTF8").args(["-v", "ON_ERROR_STOP=1", "-f", "query.sql"])).exits(0).stdout
    }

    /// Runs the statement that an expression of `p` builds, for each name. PostgreSQL does the quoting.
    pub(super) fn for_each(&self, names: impl IntoIterator<Item: AsRef<str>>, statement: &str) {
        self.query(&format!("SELECT {statement} FROM {} p \\gexec", rows(names)));
    }

    /// Leaves just the given roles.
    pub(super) fn reset(&self, roles: impl IntoIterator<Item: AsRef<str>>) {
        self.query(&format!("SELECT format('DROP ROLE %I', rolname) FROM {MADE_ROLES} \\gexec"));
        self.for_each(roles, "format('CREATE ROLE %I', p)");
    }

    pub(super) fn role_count(&self) -> usize {
        self.query(&format!("SELECT count(*) FROM {MADE_ROLES}")).trim().parse().unwrap()
    }

    /// The pairs of a user `u` and a permission `p` for which the question is true.
    pub(super) fn holders(&self, users: &BTreeSet<String>, held: &BTreeSet<String>, question: &str) -> Pairs {
        let from = format!("FROM {} u, {} p WHERE {question}", rows(users), rows(held));
        let answer = self.query(&format!("SELECT coalesce(json_agg(json_build_array(u, p)), '[]') {from}"));
        serde_json::from_str(&answer).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.program("pg_ctl").args(["stop", "-D", "data", "-m", "immediate"]).output();
    }
}

fn rows(names: impl IntoIterator<Item: AsRef<str>>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| json!(name.as_ref())).collect();
    format!("json_array_elements_text($names${}$names$)", json!(names))
}
