//! Gives a new file the rights of the one that it replaces, and never more: it lists who holds what.

use std::fs::{self, File};
use std::io;
use std::path::Path;

/// Gives `new` the owner, group, access control lists and permissions of `old`, if that exists.
///
/// Where the group or a list cannot be carried over, the group's bits would speak of other people than before.
/// Some of those may have been shut out by name, so then only the owner keeps any rights.
pub(crate) fn inherit(new: &File, old: &Path) -> io::Result<()> {
    let Ok(metadata) = fs::metadata(old) else { return Ok(()) };
    let permissions = metadata.permissions();
    #[cfg(unix)]
    let permissions = {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        let _ = fchown(new, None, Some(metadata.gid()));
        let is_carried = new.metadata()?.gid() == metadata.gid() && lists::carry_over(new, old).is_ok();
        let _ = fchown(new, Some(metadata.uid()), None);
        if is_carried { permissions } else { fs::Permissions::from_mode(permissions.mode() & 0o700) }
    };
    // Some file systems have fixed permissions, and refuse any call that sets them.
    if new.metadata()?.permissions() != permissions {
        new.set_permissions(permissions)?;
    }
    Ok(())
}

#[cfg(target_os = "linux")]
mod lists {
    use std::fs::File;
    use std::path::Path;

    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    use rustix::io::{Errno, Result};

    /// The extended attributes that hold a file's POSIX list, a folder's list for new files, and an NFS list.
    const LISTS: [&str; 3] = ["system.posix_acl_access", "system.posix_acl_default", "system.nfs4_acl"];
    /// The longest value of an extended attribute.
    const MOST_BYTES: usize = 1 << 16;

    /// Makes the lists of `new` those of `old`. That also removes any which `new` has from its folder.
    pub(super) fn carry_over(new: &File, old: &Path) -> Result<()> {
        let mut list = vec![0; MOST_BYTES];
        for name in LISTS {
            match getxattr(old, name, &mut list[..]) {
                Ok(length) => fsetxattr(new, name, &list[..length], XattrFlags::empty())?,
                Err(Errno::NOTSUP) => {}
                Err(Errno::NODATA) => match fremovexattr(new, name) {
                    Ok(()) | Err(Errno::NODATA) => {}
                    Err(error) => return Err(error),
                },
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

/// On macOS a list stands apart from the permission bits. The BSDs are not asked for theirs.
#[cfg(all(unix, not(target_os = "linux")))]
mod lists {
    pub(super) fn carry_over(_new: &std::fs::File, _old: &std::path::Path) -> std::io::Result<()> {
        Ok(())
    }
}
