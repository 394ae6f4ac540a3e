//! Typed indices, so that a user is never mistaken for a permission.

macro_rules! index_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name($visibility u32);

        impl $name {
            /// The position of this item in a slice of its kind.
            #[inline(always)]
            $visibility fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A row of the access matrix, numbered from 0.
    pub User
}

index_type! {
    /// A column of the access matrix, numbered from 0.
    pub Permission
}

/// A user or a permission, for code that serves both sides.
pub(crate) trait Line: Copy + Ord {
    /// As `index`.
    fn place(self) -> usize;
}

impl Line for User {
    #[inline(always)]
    fn place(self) -> usize {
        self.index()
    }
}

impl Line for Permission {
    #[inline(always)]
    fn place(self) -> usize {
        self.index()
    }
}

index_type! {
    /// A required assignment of one [`Problem`](super::Problem), numbered row by row.
    pub(crate) Assignment
}
