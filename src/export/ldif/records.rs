//! Writes change records (RFC 2849) in ASCII, so that no value can pass for syntax or depend on a code page.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::target::Server;

const OPENING: &str = "\
# Written by rolemin. Nothing is removed.
# Stop at the first error: with ldapmodify -c or ldifde -k, an existing group of a role's name would gain access.
";

/// An LDIF file in the making.
pub(super) struct ChangeRecords(String);

impl ChangeRecords {
    pub(super) fn new(server: Server) -> Self {
        let mut records = Self(OPENING.into());
        // The standard asks for a version, but Samba's tools refuse one.
        if server == Server::Openldap {
            records.push("version", "1");
        }
        records
    }

    /// Starts the record of a change to an entry.
    pub(super) fn start(&mut self, entry: &str, change: &str) {
        self.0.push('\n');
        self.push("dn", entry);
        self.push("changetype", change);
    }

    /// One step of a modification.
    pub(super) fn add_values(&mut self, attribute: &str, values: &[String]) {
        self.push("add", attribute);
        for value in values {
            self.push(attribute, value);
        }
        self.0.push_str("-\n");
    }

    pub(super) fn push(&mut self, attribute: &str, value: &str) {
        let is_plain = value.bytes().all(|byte| matches!(byte, b' '..=b'~'))
            && !value.starts_with([' ', ':', '<'])
            && !value.ends_with(' ');
        if is_plain {
            self.0.extend([attribute, ": ", value, "\n"]);
        } else {
            self.0.extend([attribute, ":: ", &STANDARD.encode(value), "\n"]);
        }
    }

    pub(super) fn finish(self) -> String {
        self.0
    }
}
