//! An amount of memory, as people write it.

use std::str::FromStr;

/// Each unit is 1,024 of the one before.
const UNITS: [&str; 4] = ["K", "M", "G", "T"];

#[derive(Clone)]
pub(crate) struct Size {
    pub(crate) bytes: usize,
    /// As the user gave it.
    pub(crate) text: String,
}

impl FromStr for Size {
    type Err = &'static str;

    /// A bare number is refused, since some programs take it for bytes and others for megabytes.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.trim_end_matches(char::is_alphabetic);
        let unit = text[number.len()..].to_ascii_uppercase();
        let is_unit = |name: &&str| matches!(unit.strip_prefix(name), Some("" | "B" | "IB"));
        match (number.trim_end().parse::<f64>(), UNITS.iter().position(is_unit)) {
            (Ok(number), Some(power)) if number > 0.0 => {
                Ok(Self { bytes: (number * 1024f64.powi(power as i32 + 1)) as usize, text: text.into() })
            }
            _ => Err("give a size above zero with K, M, G or T, such as 512M or 4G"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Size;

    #[test]
    fn a_size_needs_a_unit_and_counts_in_powers_of_two() {
        for (text, bytes) in [("512M", 512 << 20), ("1.5g", 3 << 29), ("2 GiB", 2 << 30), ("64kb", 1 << 16)] {
            assert_eq!(text.parse::<Size>().map(|size| size.bytes), Ok(bytes), "{text}");
        }
        for text in ["", "512", "G", "0M", "-1G", "4X", "4GG", "4B", "1,5G", "nanG", "infG", "4é"] {
            assert!(text.parse::<Size>().is_err(), "{text}");
        }
    }
}
