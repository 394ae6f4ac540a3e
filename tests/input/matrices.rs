//! Matrices of marks.

use crate::reading::{USUAL, read};

#[test]
fn every_kind_of_mark_is_recognised() {
    for (yes, no) in
        [("X", ""), ("x", "-"), ("1", "0"), ("Yes", "no"), ("TRUE", "FALSE"), ("✓", ""), ("Y", "N")]
    {
        for corner in ["", "User", "who"] {
            for delimiter in [",", ";", "\t"] {
                let text = format!("{corner},mail,vpn\nann,{yes},{yes}\nbob,{yes},{no}\ncat,{no},{no}\n");
                read(text.replace(',', delimiter), "").gives(&USUAL).without_warning();
            }
        }
    }
}

#[test]
fn a_title_of_two_cells_is_not_the_header_of_a_sparse_matrix() {
    read("Exported,today,,\n,git,mail,vpn\nann,,,x\nbob,,x,\ncat,,x,\n", "").gives(&[
        ("ann", "vpn"),
        ("bob", "mail"),
        ("cat", "mail"),
    ]);
}

#[test]
fn permissions_may_have_familiar_words_for_names() {
    read("user,login,group,access\nann,x,,x\nbob,,x,\n", "").gives(&[
        ("ann", "login"),
        ("ann", "access"),
        ("bob", "group"),
    ]);
}

#[test]
fn pairs_whose_permissions_look_like_marks_are_no_matrix() {
    read("user,permission\nann,1\nbob,x\n", "").gives(&[("ann", "1"), ("bob", "x")]);
    read("user,group,active\nann,a,1\nbob,a,1\ncat,b,1\n", "").gives(&[
        ("ann", "a"),
        ("bob", "a"),
        ("cat", "b"),
    ]);
}

#[test]
fn columns_of_text_describe_the_users_wherever_the_users_stand() {
    let text = "Site,mail,vpn,git,Login,Notes\nA,x,x,,ann,new\nA,x,,,bob,\nB,,,x,cat,\n";
    read(text, "").gives(&[USUAL[0], USUAL[1], USUAL[2], ("cat", "git")]).warns(r#""Site", "Notes""#);
    read(",mail,vpn,git,Notes\nann,x,x,,new\nbob,x,,,\n", "").gives(&USUAL).warns("Notes");
    read(text, "--format matrix --where site=A").gives(&USUAL);
}

#[test]
fn a_matrix_with_users_across_the_top_needs_to_be_named_as_such() {
    let text = "Group,ann,bob\nmail,x,x\nvpn,x,\n";
    read(text, "").fails_with("--permission Group");
    read(text, "--permission Group").gives(&USUAL);
}

#[test]
fn a_doubtful_matrix_is_refused() {
    for (text, complaint) in [
        (",mail,vpn\nann,pending,x\nbob,,x\ncat,,x\n", r#"line 2 has "pending" under "mail""#),
        (",mail,vpn\nann,x,RW\nbob,,R\ncat,,R\n", r#"line 2 has "RW" under "vpn""#),
        (",hr,,crm,\n,read,write,read,write\nann,x,x,x,\nbob,x,,x,x\n", r#"both named "read""#),
        (",mail,\nann,x,x\n", "column 3, which has no header"),
    ] {
        read(text, "--format matrix").fails_with(complaint);
    }
}
