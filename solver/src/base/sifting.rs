//! Filtering without a branch, for tests whose outcome cannot be predicted.

/// The items that pass a test, in order. Each is written, and kept by counting it.
#[inline]
pub(crate) fn sifted<T: Copy + Default>(
    items: impl ExactSizeIterator<Item = T>,
    mut test: impl FnMut(T) -> bool,
) -> Vec<T> {
    let (mut passed, mut count) = (vec![T::default(); items.len()], 0);
    for item in items {
        passed[count] = item;
        count += usize::from(test(item));
    }
    passed[..count].to_vec()
}
