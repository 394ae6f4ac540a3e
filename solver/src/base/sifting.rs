//! Filtering without a branch, for tests whose outcome cannot be predicted.

/// So many items are tested between two copies. Their buffer stays in the cache, however long the list is.
const BATCH: usize = 256;

/// The items that pass a test, in order. Each is written, and kept by counting it.
#[inline]
pub(crate) fn sifted<T: Copy + Default>(
    mut items: impl ExactSizeIterator<Item = T>,
    mut test: impl FnMut(T) -> bool,
) -> Vec<T> {
    let (mut passed, mut batch) = (Vec::new(), [T::default(); BATCH]);
    while items.len() > 0 {
        let mut count = 0;
        for item in items.by_ref().take(BATCH) {
            batch[count % BATCH] = item;
            count += usize::from(test(item));
        }
        passed.extend_from_slice(&batch[..count]);
    }
    passed
}
