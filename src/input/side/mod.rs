//! The tables beside the access data: users, existing roles, conflicts, and approved changes.

mod changes;
mod conflicts;
mod people;
mod roles;
mod table;

pub(crate) use changes::{ChangeRow, ChangeTable};
pub(crate) use conflicts::{ConflictRow, read_conflicts};
pub(crate) use people::People;
pub(crate) use roles::{INHERITING, JUNIORS_TABLE, PermissionStyle, RoleGrants, read_roles};
