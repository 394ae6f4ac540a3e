//! The value of `--format`.

/// How the assignments are laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Decide by the content
    #[default]
    Auto,
    /// A user a line, followed by that user's permissions (RMPlib text)
    Rmp,
    /// Lines such as u0:['p0', 'p1']
    Lists,
    /// A column of users and a column of permissions
    Table,
    /// Users down the side, permissions across the top, and marks between
    Matrix,
    /// Permissions across the top, and the users of each below it
    Members,
    /// The permissions of one unnamed user a line (FIMI)
    Transactions,
    /// A Burmeister formal context
    Cxt,
    /// A MatrixMarket matrix or a KONECT network
    Mtx,
    /// JSON or JSON Lines, whose columns are paths such as users.name
    Json,
    /// A dump of an LDAP directory
    Ldif,
}

impl Format {
    /// The name that `--format` takes.
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Whether the format has no columns to choose from.
    pub(crate) fn is_columnless(self) -> bool {
        matches!(self, Self::Rmp | Self::Lists | Self::Transactions | Self::Cxt | Self::Mtx)
    }
}
