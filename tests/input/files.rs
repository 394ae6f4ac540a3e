//! Files as wholes: gzip, standard input, several at once, the unreadable, and the limits.

use std::fs::File;

use crate::reading::{MINE, USUAL, gzip, read, utf16};
use crate::support::{Folder, Run};

#[test]
fn several_files_of_any_kinds_are_one_input() {
    let folder = Folder::with_input("ann:['mail']\n");
    folder.write("b", gzip("group;user\nvpn;ann\nmail;ann\n"));
    folder.write("c", [gzip("user,permission\n"), gzip("bob,mail\n")].concat());
    let piped = File::open(folder.path("c")).unwrap();
    Run::of(folder.rolemin(&format!("{MINE} in.rmp b -")).stdin(piped)).gives(&USUAL);
    folder.run("inspect - -").fails_with("only once");
}

#[test]
fn transactions_of_several_files_stay_apart() {
    Folder::with_input("7\n")
        .run(&format!("{MINE} in.rmp in.rmp --format transactions"))
        .gives(&[("1", "7"), ("2", "7")]);
}

#[test]
fn verify_takes_the_same_options() {
    let folder = Folder::with_input("Wer,Was\nann,mail;vpn\nbob,mail\n");
    let input = "in.rmp --user wer --permission was --split ;";
    folder.run(&format!("mine {input} -o policy.json")).exits(0);
    folder.run(&format!("verify {input} --policy policy.json")).exits(0).prints("3 assignments");
}

#[test]
fn a_file_that_cannot_be_opened_is_named() {
    let folder = Folder::with_input("u0 p0\n");
    folder.run("inspect in.rmp gone.csv").fails_with("cannot read gone.csv: there is no such file");
    folder.run("inspect .").fails_with("it is a folder");
    folder.run("inspect -").fails_with("cannot read standard input: it is empty");
}

#[test]
fn a_file_without_access_data_is_refused_for_what_it_is() {
    for (content, complaint) in [
        (&b""[..], "it is empty"),
        (b"\xef\xbb\xbf \r\n\n", "it is empty"),
        (&gzip(""), "it is empty"),
        (b"# nothing, yet\n", "only comments"),
        (b"user,permission\n", "it holds no assignments"),
        (b"ann\nbob\n", "only one column"),
        (b"\x7fELF\x02\x01\x01\0\0\0", "line 1 holds binary data"),
        (b"u0 p0\nu1 p1\n\0\0\0\0\0", "line 3 holds binary data"),
        (b"\x01\x02 \x03\x04\n\x05 \x06", "binary data"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as .xlsx"),
        (b"\xfd7zXZ\0", "xz"),
        (b"{\n  \"ann\": [\"mail\"]\n}\n", "JSON"),
        (b"<?xml version=\"1.0\"?>\n<a b=\"c\"/>\n", "XML"),
        (b"Exporting\ndn: CN=ann\nmemberOf: CN=mail\n", "LDIF"),
    ] {
        read(content, "").fails_with("cannot read in: ").notes(complaint);
    }
}

#[test]
fn gzip_that_is_cut_short_or_damaged_is_refused() {
    let mut packed = gzip("u0 p0\nu1 p1\n");
    for length in 2..packed.len() {
        read(&packed[..length], "").fails_with("truncated");
    }
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    read(packed, "").fails_with("damaged");
}

#[test]
fn a_long_file_reads_the_same_wherever_its_blocks_end() {
    let row = "é,\"a\r\nb\"\r\n";
    for shift in 0..row.len() {
        let text = format!("user,group{}\r\n{}", " ".repeat(shift), row.repeat(25_000));
        read(&text, "").gives(&[("é", "a\nb")]);
        read(utf16(&(text + "x,y,z\r\n"), u16::to_le_bytes), "").fails_with("line 50002 has 3 cells");
    }
}

#[test]
fn lines_and_cells_past_the_limits_are_refused() {
    read("u0 p0\nu1 ".to_owned() + &"p".repeat(33 << 20), "")
        .fails_with("line 2 is longer than the limit of 32 MiB");
    read("a,".repeat(1 << 20) + "a", "--delimiter ,")
        .fails_with("line 1 has more than the limit of 1048576 columns");
    let cell = "p".repeat(5 << 20);
    read(format!("user,permission\nann,{cell}\n"), "")
        .fails_with("line 2 has a cell longer than the limit of 4 MiB");
    let lines = ("p".repeat(999) + "\n").repeat(5000);
    read(format!("user,permission\nann,\"{lines}"), "")
        .fails_with("line 2 opens a quote that is not closed within the limit");
}

#[test]
fn gzip_that_unpacks_past_the_limit_is_refused() {
    let comment = gzip(format!("# {}\n", "x".repeat(1 << 20)));
    read([gzip("u0 p0\n"), comment.repeat(65)].concat(), "").fails_with("250 times its size");
}
