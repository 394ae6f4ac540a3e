//! Names that a spreadsheet takes for numbers, and so saves in another spelling: `007` as `7`, `1.10` as `1.1`.

use foldhash::HashMap;

/// Some names by their value as numbers.
pub(crate) struct NumericNames(HashMap<u64, Vec<u32>>);

impl NumericNames {
    pub(crate) fn new(names: &[String]) -> Self {
        let mut by_value = HashMap::<_, Vec<_>>::default();
        for (name, index) in names.iter().zip(0..) {
            if let Some(value) = value(name) {
                by_value.entry(value).or_default().push(index);
            }
        }
        Self(by_value)
    }

    /// The indices of the names that are the same number as this text.
    pub(crate) fn like(&self, text: &str) -> &[u32] {
        value(text).and_then(|value| self.0.get(&value)).map_or(&[], Vec::as_slice)
    }
}

/// The bits of the number that a text spells.
fn value(text: &str) -> Option<u64> {
    text.parse::<f64>().ok().filter(|number| number.is_finite()).map(f64::to_bits)
}
