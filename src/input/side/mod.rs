//! The tables beside the access data: users, existing roles, and approved changes.

mod changes;
mod people;
mod roles;
mod table;

pub(crate) use changes::{ChangeRow, ChangeTable};
pub(crate) use people::People;
pub(crate) use roles::{PermissionStyle, RoleGrants, read_roles};
