//! The words that exports use. They only hint: what is read is checked against the data.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::input::records::Record;

/// What a header says about its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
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
pub(crate) fn meaning(header: &str) -> Option<Meaning> {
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
pub(crate) fn role_rank(header: &str) -> Option<usize> {
    rank(header, "businessrole role rolle rôle rol agr group gruppe groupe grupo")
}

/// As [`role_rank`], for the names in a table of conflicts.
pub(crate) fn conflict_rank(header: &str) -> Option<usize> {
    rank(header, "conflict konflikt conflit sod sodrule risk rule set combination name id")
}

/// Whether a header says how grave a conflict is.
pub(crate) fn is_weight(header: &str) -> bool {
    rank(header, "weight gewicht poids").is_some()
}

/// The position of a header's stem among some.
fn rank(header: &str, stems: &str) -> Option<usize> {
    let word = word(header);
    stems.split(' ').position(|stem| word.strip_prefix(stem).is_some_and(|ending| ENDINGS.contains(&ending)))
}

fn word(header: &str) -> String {
    header.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a row names both a column of users and a column of permissions.
pub(crate) fn is_familiar_header(row: &Record) -> bool {
    let has = |wanted| row.filled().any(|cell| meaning(cell) == Some(wanted));
    has(Meaning::User) && has(Meaning::Permission)
}

/// Whether a header is a familiar name for the column of users.
pub(crate) fn names_users(header: &str) -> bool {
    meaning(header) == Some(Meaning::User)
}

/// Whether a header says who made a grant or why, as `granted_by` does. One grant may have several such rows.
pub(crate) fn tells_origin(header: &str) -> bool {
    const ORIGINS: &str = "edby edvia edfrom grantor approver source origin ticket reason comment durch";
    let word = word(header);
    ORIGINS.split(' ').any(|ending| word.ends_with(ending))
}

/// Whether a word, as a cell or as the header of a flag, says that a row is no access.
pub(crate) fn denies_access(text: &str) -> bool {
    const WORDS: &str = "deleted removed expired revoked disabled inactive suspended locked blocked terminated \
        deprovisioned archived deny denied rejected pending gelöscht gesperrt inaktiv deaktiviert abgelaufen \
        supprimé inactif désactivé expiré eliminado inactivo bloqueado";
    let word = word(text);
    WORDS.split(' ').any(|known| word.strip_prefix("is").unwrap_or(&word) == known)
}
