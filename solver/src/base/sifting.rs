//! Filtering without a branch, for tests whose outcome cannot be predicted.

/// Room is made for so many items at a time. It stays in the cache, however long the list is.
const BATCH: usize = 256;

/// The items that pass a test, in order.
#[inline]
pub(crate) fn sifted<T: Copy + Default>(
    mut items: impl ExactSizeIterator<Item = T>,
    mut test: impl FnMut(T) -> bool,
) -> Vec<T> {
    let mut passed = Vec::new();
    while items.len() > 0 {
        sift_into(&mut passed, items.by_ref().take(BATCH), &mut test);
    }
    passed
}

/// Appends the items of a short list that pass a test. Each is written, and kept by counting it.
#[inline(always)]
pub(crate) fn sift_into<T: Copy + Default>(
    passed: &mut Vec<T>,
    items: impl ExactSizeIterator<Item = T>,
    mut test: impl FnMut(T) -> bool,
) {
    let mut count = passed.len();
    passed.resize(count + items.len(), T::default());
    let places = &mut passed[..];
    for item in items {
        places[count] = item;
        count += usize::from(test(item));
    }
    passed.truncate(count);
}
