//! The manual's recipe, there and back, against an OpenLDAP server of the test's own on a loopback port.

use std::hash::{BuildHasher, RandomState};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

use super::dump::{Dump, PREFIX};
use crate::recipes::{blocks, shell};
use crate::support::{Folder, Pairs, Run};

const ENTRIES: &str = include_str!("../../../fixtures/systems/openldap.ldif");
const BASE: &str = "dc=fern,dc=test";
const ADMIN: &str = "cn=admin,dc=fern,dc=test";
const CLIENT: &str = r#"-x -H "$SERVER" -D "$ADMIN" -y password"#;

struct Slapd {
    folder: Folder,
    process: Child,
    address: String,
}

impl Slapd {
    /// Starts a server that holds [`ENTRIES`], and gives an anonymous search only three.
    fn start() -> Self {
        let folder = Folder::with_input("");
        let password = RandomState::new().hash_one(0).to_string();
        let schemas = ["core", "cosine", "nis", "inetorgperson"];
        let includes = schemas.map(|schema| format!("include /etc/ldap/schema/{schema}.schema\n")).concat();
        let database =
            format!("database mdb\ndirectory data\nsuffix {BASE}\nrootdn {ADMIN}\nrootpw {password}");
        folder.write("slapd.conf", format!("{includes}moduleload back_mdb\nsizelimit 3\n{database}\n"));
        folder.write("password", password);
        fs::create_dir(folder.path("data")).unwrap();

        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
        let mut command = folder.command("/usr/sbin/slapd");
        command.args(["-d", "0", "-f", "slapd.conf", "-h", &format!("ldap://{address}")]);
        let process = command.stderr(Stdio::inherit()).spawn().unwrap();
        let mut server = Self { folder, process, address };
        while TcpStream::connect(&server.address).is_err() {
            assert!(server.process.try_wait().unwrap().is_none(), "slapd did not start");
            thread::sleep(Duration::from_millis(20));
        }
        server.modify("-a", ENTRIES);
        server
    }

    fn run(&self, script: &str) -> Run {
        let settings = [("SERVER", &*format!("ldap://{}", self.address)), ("ADMIN", ADMIN), ("BASE", BASE)];
        Run::of(shell(&self.folder, script).envs(settings))
    }

    fn modify(&self, options: &str, changes: &str) {
        self.folder.write("changes.ldif", changes);
        self.run(&format!("ldapmodify {CLIENT} {options} -f changes.ldif")).exits(0);
    }

    fn dump(&self) -> Dump {
        Dump::parse(&self.run(&format!("ldapsearch {CLIENT} -b {BASE} -LLL")).exits(0).stdout)
    }
}

impl Drop for Slapd {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// The recipe, with further options for `mine`.
fn recipe(options: &str) -> String {
    let recipe = blocks("OpenLDAP", "sh")[0].replace("rolemin mine", &format!("rolemin mine {options}"));
    recipe.replace("rolemin export", &format!("rolemin export --prefix '{PREFIX}é, #+=\"'"))
}

#[test]
#[ignore = "needs OpenLDAP"]
fn the_recipe_replaces_memberships_by_roles_and_changes_nobodys_access() {
    // With one role, most access is left to direct grants.
    for options in ["", "--max-roles 1", "--hierarchy"] {
        let server = Slapd::start();
        let before = server.dump().access();
        assert_eq!(before.len(), 20);
        server.run(&recipe(options)).exits(0);
        assert_eq!(server.folder.json("policy.json")["version"] == 2, options == "--hierarchy");
        let loaded = server.dump();
        assert_eq!(loaded.access(), before);

        server.modify("", &loaded.removals(&server.folder));
        let after = server.dump();
        assert_eq!(after.access(), before);
        let posix = ["ilka", "osric"].map(|login| (login.into(), format!("cn=wheel,ou=groups,{BASE}")));
        assert_eq!(after.old_memberships(), Pairs::from(posix));
    }
}

#[test]
#[ignore = "needs OpenLDAP"]
fn a_load_that_fails_changes_nobodys_access() {
    let server = Slapd::start();
    let before = server.dump().access();
    // Without the dump, the export takes a groupOfUniqueNames for a groupOfNames.
    let run = server.run(&recipe("").replace("--dump dump.ldif", ""));
    run.notes("pass --dump").notes("Object class violation");
    assert_eq!(server.dump().access(), before);
    server.run(&format!("ldapmodify {CLIENT} -f roles.ldif")).notes("Already exists");
    assert_eq!(server.dump().access(), before);
}

#[test]
#[ignore = "needs OpenLDAP"]
fn every_form_of_dump_reads_alike_unless_the_server_cut_it_short() {
    let server = Slapd::start();
    let searches = ["", "-L", "-LL", "-LLL -o ldif-wrap=20", "-E pr=2/noprompt", "-LLL -E pr=2/noprompt"];
    let searches = searches.map(|options| format!("ldapsearch {CLIENT} -b {BASE} {options}"));
    for dump in searches.iter().map(String::as_str).chain(["/usr/sbin/slapcat -f slapd.conf"]) {
        let found = server.run(&format!("{dump} | rolemin inspect - --expand-groups --json")).exits(0).json();
        assert_eq!([&found["users"], &found["permissions"], &found["assignments"]], [5, 7, 20], "{dump}");
    }
    let anonymous = format!("ldapsearch -x -H \"$SERVER\" -b {BASE} member=* | rolemin inspect -");
    server.run(&anonymous).fails_with("Size limit exceeded");
}
