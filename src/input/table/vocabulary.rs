//! The words that exports use in their headers and in the cells of a matrix.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::input::record::Record;

/// What a header says about its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    User,
    Permission,
    /// It says what a permission applies to, so leaving it out may merge different permissions.
    Scope,
    /// It may say that a row grants nothing.
    Status,
    /// It is common in headers, but could stand for anything.
    Vague,
}

const STEMS: [(Meaning, &str); 5] = [
    (
        Meaning::User,
        "user login logon account useraccount userlogin member employee emp person principal identity subject \
         grantee samaccount userprincipal memberuserprincipal upn uid uname bname usename benutzer mitarbeiter \
         utilisateur usuario gebruiker",
    ),
    (
        Meaning::Permission,
        "permission perm entitlement group privilege priv right access accessright role grant authorization \
         authorisation memberof membership securitygroup adgroup groupdisplay capability permissionset agr \
         berechtigung berechtigungen gruppe gruppen rolle rollen recht rechte droit groupe permiso grupo",
    ),
    (
        Meaning::Scope,
        "application app system resource object action operation scope table schema tableschema database \
         activity actvt level accesslevel path folder share tenant",
    ),
    (
        Meaning::Status,
        "enabled disabled accountenabled active isactive inactive deleted isdeleted status state locked revoked \
         expired effect granted allowed accesscontroltype",
    ),
    (
        Meaning::Vague,
        "name id email emailaddress display full department title source target from to key value item \
         comment remark note description manager location total count",
    ),
];

const ENDINGS: [&str; 6] = ["", "s", "name", "names", "id", "ids"];

/// What a header means, whatever its case, spacing and punctuation, and with or without `name` or `id`.
pub(super) fn meaning(header: &str) -> Option<Meaning> {
    static MEANINGS: LazyLock<HashMap<String, Meaning>> = LazyLock::new(|| {
        let stems = STEMS
            .iter()
            .rev()
            .flat_map(|&(meaning, stems)| stems.split(' ').map(move |stem| (stem, meaning)));
        stems.flat_map(|(stem, meaning)| ENDINGS.map(|ending| (format!("{stem}{ending}"), meaning))).collect()
    });
    MEANINGS.get(&word(header)).copied()
}

/// Whether a header names roles in a table of roles and permissions, and how surely: 0 is surest.
pub(super) fn role_rank(header: &str) -> Option<usize> {
    let word = word(header);
    let has_stem = |stem| word.strip_prefix(stem).is_some_and(|ending| ENDINGS.contains(&ending));
    "businessrole role rolle rôle rol agr group gruppe groupe grupo".split(' ').position(has_stem)
}

fn word(header: &str) -> String {
    header.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a row names both a column of users and a column of permissions.
pub(in crate::input) fn is_familiar_header(row: &Record) -> bool {
    let has = |wanted| row.filled().any(|cell| meaning(cell) == Some(wanted));
    has(Meaning::User) && has(Meaning::Permission)
}

/// Whether a header is a familiar name for the column of users.
pub(in crate::input) fn names_users(header: &str) -> bool {
    meaning(header) == Some(Meaning::User)
}

const HELD: [&str; 15] =
    ["x", "1", "yes", "true", "y", "t", "1.0", "ja", "wahr", "oui", "vrai", "✓", "✔", "✔\u{fe0f}", "✅"];
const NOT_HELD: [&str; 13] =
    ["0", "no", "false", "n", "f", "0.0", "nein", "falsch", "non", "faux", "-", "–", "."];

/// Whether a cell of a matrix grants its permission, if it is a known mark.
#[inline]
pub(super) fn mark(cell: &str) -> Option<bool> {
    let among = |marks: &[&str]| marks.iter().any(|mark| mark.eq_ignore_ascii_case(cell));
    if cell.is_empty() || among(&NOT_HELD) { Some(false) } else { among(&HELD).then_some(true) }
}
