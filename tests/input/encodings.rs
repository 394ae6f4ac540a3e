//! Encodings, and names that differ only in how they are written.

use crate::reading::{read, utf16};

const TEXT: &str = "user,permission\r\njürgen,Büro €\r\n";
const PAIRS: [(&str, &str); 1] = [("jürgen", "Büro €")];

#[test]
fn utf16_is_recognised_with_or_without_its_mark() {
    for mark in ["", "\u{feff}"] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            read(utf16(&format!("{mark}{TEXT}"), bytes), "").gives(&PAIRS).without_warning();
        }
    }
}

#[test]
fn a_code_page_is_a_guess_until_it_is_given() {
    let bytes = b"user,permission\r\nj\xfcrgen,B\xfcro \x80\r\n";
    read(bytes, "").gives(&PAIRS).warns(r#"if "jürgen" is misspelt, pass --encoding"#);
    read(bytes, "--encoding cp1252").gives(&PAIRS).without_warning();
    read(bytes, "--encoding utf-8").fails_with("line 2 is not valid UTF-8");
    read(b"user,permission\n\xc8\xe2\xe0\xed,mail\n", "--encoding windows-1251").gives(&[("Иван", "mail")]);
    read(b"user,permission\nj\x81rgen,mail\n", "").fails_with("line 2 is neither UTF-8 nor Windows-1252");
}

#[test]
fn a_label_may_have_an_underscore_of_its_own_or_for_a_hyphen() {
    for label in ["ms_kanji", "Shift_JIS", "cp932"] {
        read(b"user,permission\n\x8e\x52,mail\n", &format!("--encoding {label}")).gives(&[("山", "mail")]);
    }
    read(b"user,permission\nzo\xeb,mail\n", "--encoding windows_1252").gives(&[("zoë", "mail")]);
}

#[test]
fn the_encoding_may_show_only_late_in_the_file() {
    let start = "user,permission\r\n".to_owned() + &"ann,mail\r\n".repeat(60_000);
    read([start.as_bytes(), b"zo\xeb,vpn\r\n"].concat(), "").gives(&[("ann", "mail"), ("zoë", "vpn")]);
    for (first, last) in [(&b"zo\xeb"[..], "zoë".as_bytes()), ("zoë".as_bytes(), b"zo\xeb")] {
        read([first, b",mail\r\n", &start.as_bytes()[17..], last, b",vpn\r\n"].concat(), "")
            .fails_with("line 60002 is in another encoding");
    }
}

#[test]
fn broken_utf16_and_utf32_are_refused() {
    let bytes = utf16(&format!("\u{feff}{TEXT}x"), u16::to_le_bytes);
    read(&bytes[..bytes.len() - 1], "").fails_with("line 3 is not valid UTF-16LE");
    read(b"\xff\xfe\0\0u\0\0\0", "").fails_with("UTF-32");
}

#[test]
fn names_that_look_alike_are_kept_apart_with_a_warning() {
    read("user,permission\nAnn,caf\u{e9}\nann,cafe\u{301}\n", "")
        .gives(&[("Ann", "caf\u{e9}"), ("ann", "cafe\u{301}")])
        .warns(r#"users "Ann" and "ann""#)
        .warns("the permissions");
}

#[test]
fn ignoring_case_keeps_the_same_spelling_whatever_the_order() {
    for rows in
        ["ann,Mail\nAnn,vpn\nZOË,MAIL\nzoe\u{308},vpn\n", "zoe\u{308},vpn\nZOË,MAIL\nAnn,vpn\nann,Mail\n"]
    {
        read(format!("user,permission\n{rows}"), "--ignore-case")
            .gives(&[("Ann", "MAIL"), ("Ann", "vpn"), ("ZOË", "MAIL"), ("ZOË", "vpn")])
            .without_warning();
    }
}
