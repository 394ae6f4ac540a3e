//! The formats without columns: RMPlib text, pairs of words, lists, transactions and contexts.

use crate::reading::{USUAL, read};

#[test]
fn rmplib_text_may_have_comments_and_users_without_permissions() {
    for text in [
        "\u{feff}# Name: x, \"y\r\n#\r\n\r\nu0\tp0\tp1\t\r\nu1\r\n# more\r\nu2\tp0\r\n",
        "u0 p0 p1\nu1\nu2 p0",
        "u0\tp0 p1\nu2   p0\n",
        "u0\tp0\nu2\tp0\nu0\tp1\tp0\n",
    ] {
        read(text, "").gives(&[("u0", "p0"), ("u0", "p1"), ("u2", "p0")]).without_warning();
    }
}

#[test]
fn tabs_let_names_have_spaces() {
    read("Ann Lee\tPayroll write\tmail\nBob Roe\tmail\n", "").gives(&[
        ("Ann Lee", "Payroll write"),
        ("Ann Lee", "mail"),
        ("Bob Roe", "mail"),
    ]);
}

#[test]
fn pairs_of_words_may_be_padded_and_commented() {
    read("     1     1\n     1    20\n    30     1\n", "").gives(&[("1", "1"), ("1", "20"), ("30", "1")]);
    read("#pairs, by hand\nann mail\nann vpn\n# cat git\nbob mail\n", "").gives(&USUAL).without_warning();
}

#[test]
fn a_comment_that_could_be_a_user_is_warned_of() {
    read("u0\tp0\tp1\n#u1\tp0\n", "").gives(&[("u0", "p0"), ("u0", "p1")]).warns("starting with # (line 2)");
}

#[test]
fn words_that_may_be_names_with_spaces_are_refused_until_the_format_is_given() {
    let text = "ann Payroll write\nann mail\n";
    read(text, "").fails_with("--format rmp");
    read(text, "--format rmp").gives(&[("ann", "Payroll"), ("ann", "write"), ("ann", "mail")]);
}

#[test]
fn a_user_and_permissions_may_be_separated_by_commas() {
    let text = "user,permissions\nann,mail,vpn\nbob,mail,\n";
    read(text, "").fails_with("--format rmp");
    read(text, "--format rmp").gives(&USUAL);
}

#[test]
fn pairs_that_stop_in_the_middle_of_a_line_are_truncated() {
    read("1 1\n".repeat(20) + "2", "").fails_with("line 21, so it may be truncated");
}

#[test]
fn lists_are_read_as_python_prints_them() {
    read("# a remark\nann:['mail', \"vpn\"]\n\ncat:[]\nbob : [ mail, ]\n", "").gives(&USUAL);
    read(r#"a:b, c:['it\'s', "o'n", 'x, ]y', 'D\\e', 'caf\xe9']"#, "")
        .gives(&["it's", "o'n", "x, ]y", r"D\e", "café"].map(|permission| ("a:b, c", permission)));
}

#[test]
fn a_bracket_in_a_users_name_does_not_open_the_list() {
    read("a:[6:['x']\n", "").gives(&[("a:[6", "x")]);
}

#[test]
fn a_damaged_list_is_refused_with_its_line() {
    for (line, complaint) in [
        ("bob:['mail', 'vp", "line 2: a quote is not closed"),
        ("bob:['mail',", "line 2: the list is not closed"),
        ("bob:['mail' 'vpn']", "line 2: a comma is missing"),
        ("bob:['mail'] cat:['vpn']", "line 2: there is more text"),
        ("bob mail", "line 2 is not of the form"),
    ] {
        read(format!("ann:['mail']\n{line}"), "").fails_with(complaint);
    }
}

#[test]
fn transactions_are_named_by_their_lines() {
    read("1 5 \n\n5\n", "--format transactions").gives(&[("1", "1"), ("1", "5"), ("3", "5")]);
    read("1 5 7\n2 5\n", "").fails_with("--format transactions");
}

#[test]
fn a_context_may_have_any_title() {
    for top in ["B\n\n2\n2\n\n", "B\nAccess\n2\n2\n\n", "B\n2024\n2\n2\n\n", "B\n2\n2\n"] {
        read(format!("{top}ann\nbob\nmail\nvpn\nXX\nx.\n\n"), "").gives(&USUAL);
    }
}

#[test]
fn a_context_must_match_its_counts() {
    for (rows, complaint) in [
        ("XX\n", "may be truncated"),
        ("XX\nX\n", "line 11 should be 2 marks"),
        ("XX\nX.\n.X\n", "line 12 comes after"),
    ] {
        read(format!("B\n\n2\n2\n\nann\nbob\nmail\nvpn\n{rows}"), "").fails_with(complaint);
    }
    read("B\n\n99999999999\n99999999999\n\nann\n", "").fails_with("may be truncated");
}

#[test]
fn options_for_columns_are_refused_where_there_are_none() {
    read("u0 p0\n", "--format rmp --user 1").fails_with("has no columns");
    read("u0 p0\n", "--sheet 1").fails_with("--sheet applies to .xlsx");
    read("u0:['p0', 'p1']\n", "--user 1").fails_with("has no columns");
}
