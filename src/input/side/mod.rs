//! The tables beside the access data: users, and existing roles.

mod people;
mod roles;
mod table;

pub(crate) use people::People;
pub(crate) use roles::{PermissionStyle, RoleGrants, read_roles};
