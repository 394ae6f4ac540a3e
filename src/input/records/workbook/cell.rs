//! A worksheet's cell as text.

use calamine::DataRef;

/// The text of a value that has a number format.
pub(super) fn text_of(value: &DataRef<'_>, format: &str) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Int(number) => as_shown(number.to_string(), format),
        DataRef::Float(number) => as_shown(number.to_string(), format),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        DataRef::Error(error) => error.to_string(),
        // Excel's calendar ends with the year 9999.
        DataRef::DateTime(time) if time.is_duration() || !(0.0..2_958_466.0).contains(&time.as_f64()) => {
            time.as_f64().to_string()
        }
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
    }
}

/// One place in a number format.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// `0`: a digit, or else a zero.
    Digit,
    /// `#`: a digit, or else nothing.
    OptionalDigit,
    Point,
    Literal(char),
}

/// A number as a format for codes shows it, such as `"E"00000`, `000-000` or `0.00`. No digit is ever rounded
/// away, and under a format for amounts the number stays bare.
fn as_shown(number: String, format: &str) -> String {
    let Some(places) = places(format).filter(|_| !number.starts_with('-')) else { return number };
    let (whole, fraction) = number.split_once('.').unwrap_or((&number, ""));
    let point = places.iter().position(|&place| place == Place::Point).unwrap_or(places.len());
    let mut shown: String = fill(places[..point].iter().rev(), whole.chars().rev()).chars().rev().collect();
    let decimals = fill(places[point..].iter(), fraction.chars());
    if !fraction.is_empty() || decimals.starts_with('0') {
        shown.push('.');
    }
    shown + &decimals
}

/// Puts digits in their places, going away from the point. The last place takes all that are left.
fn fill<'a>(
    places: impl Iterator<Item = &'a Place> + Clone,
    mut digits: impl Iterator<Item = char>,
) -> String {
    let mut free =
        places.clone().filter(|place| matches!(place, Place::Digit | Place::OptionalDigit)).count();
    let mut text = String::new();
    for &place in places {
        match place {
            Place::Point => {}
            Place::Literal(character) => text.push(character),
            Place::Digit | Place::OptionalDigit => {
                text.extend(digits.next().or((place == Place::Digit).then_some('0')));
                free -= 1;
                if free == 0 {
                    text.extend(digits.by_ref());
                }
            }
        }
    }
    text.extend(digits);
    text
}

/// The places of a format's first section, unless it is one for amounts or shows no digit.
fn places(format: &str) -> Option<Vec<Place>> {
    const LONGEST: usize = 255;
    let (mut places, mut characters) = (Vec::new(), format.chars().take(LONGEST));
    while let Some(character) = characters.next() {
        match character {
            ';' => break,
            '0' => places.push(Place::Digit),
            '#' => places.push(Place::OptionalDigit),
            '.' if !places.contains(&Place::Point) => places.push(Place::Point),
            '"' => places.extend(characters.by_ref().take_while(|&next| next != '"').map(Place::Literal)),
            '\\' => places.extend(characters.next().map(Place::Literal)),
            '_' => _ = characters.next(),
            // A colour or a locale changes no character, but a condition chooses another section.
            '[' if characters.by_ref().take_while(|&next| next != ']').any(|next| "<=>".contains(next)) => {
                return None;
            }
            '[' => {}
            ',' | '%' | '*' | '?' | '@' | 'E' | 'e' | '.' => return None,
            literal => places.push(Place::Literal(literal)),
        }
    }
    places.iter().any(|place| matches!(place, Place::Digit | Place::OptionalDigit)).then_some(places)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_shown_as_codes_and_never_rounded() {
        for (number, format, shown) in [
            ("42", "General", "42"),
            ("42", "\"E\"00000", "E00042"),
            ("42", r"000\-000", "000-042"),
            ("1234567", "\"K\"00-00\"x\"", "K12345-67x"),
            ("42", "[Blue]00000;@", "00042"),
            ("1.1", "0.00", "1.10"),
            ("1.125", "0.0", "1.125"),
            ("1.5", "000", "001.5"),
            ("1234", "#,##0", "1234"),
            ("1", "\"✓\";;", "1"),
        ] {
            assert_eq!(as_shown(number.to_owned(), format), shown);
        }
    }
}
