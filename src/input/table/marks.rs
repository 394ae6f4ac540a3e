//! The marks with which a matrix says yes and no.

const HELD: [&str; 22] = [
    "x",
    "yes",
    "true",
    "y",
    "t",
    "allow",
    "allowed",
    "grant",
    "granted",
    "permit",
    "ja",
    "wahr",
    "oui",
    "vrai",
    "si",
    "sí",
    "sim",
    "✓",
    "✔",
    "✔\u{fe0f}",
    "✅",
    "☑",
];

const NOT_HELD: [&str; 17] = [
    "no",
    "false",
    "n",
    "f",
    "deny",
    "denied",
    "none",
    "no access",
    "nein",
    "falsch",
    "non",
    "faux",
    "não",
    "-",
    "–",
    ".",
    "☐",
];

/// Whether a cell of a matrix grants its permission, if it is a known mark.
#[inline]
pub(crate) fn mark(cell: &str) -> Option<bool> {
    let among = |marks: &[&str]| marks.iter().any(|mark| mark.eq_ignore_ascii_case(cell));
    match cell.as_bytes() {
        b"" | b"0" => Some(false),
        b"1" => Some(true),
        // NumPy writes 1.000000000000000000e+00.
        [b'0' | b'1', b'.', ..] | [b'0' | b'1', b'e' | b'E', b'+', ..] => {
            cell.parse::<f64>().ok().filter(|number| [0.0, 1.0].contains(number)).map(|number| number == 1.0)
        }
        _ if among(&HELD) => Some(true),
        _ => among(&NOT_HELD).then_some(false),
    }
}
