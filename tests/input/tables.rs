//! Tables of pairs and of lists: headers, columns, delimiters, quotes and odd rows.

use crate::reading::{USUAL, read};

#[test]
fn untidy_tables_read_like_the_clean_one() {
    for text in [
        "user,permission\nann,mail\nann,vpn\nbob,mail",
        "Group Name;Login\rmail;ann\rvpn;ann\rmail;bob\r",
        "User_ID|Entitlement\nann|mail\nann|vpn\nbob|mail\nbob|mail\n",
        "user permission\nann mail\nann   vpn\n# a remark\nbob\tmail\n",
        "permission user\nmail ann\nvpn ann\nmail bob\n",
        "Users, groups and rights\n\n,,\n,user,permission,\n,ann,mail,\n,,,\n,ann,vpn,\n,bob,mail,\n",
        "Exported:,today\nuser,permission\nann,mail,\nann,vpn,\nbob,mail,\n",
        "# made by \"me, myself\nuser , permission\n \"ann\" , \"mail\" \nann,\tvpn\u{a0}\nbob,mail\n",
        "#TYPE Selected.User\n\"user\",\"group\"\n\"ann\",\"mail\"\n\"ann\",\"vpn\"\n\"bob\",\"mail\"\n\x1a",
        "\"sep=:\"\nuser:permission\nann:mail\nann:vpn\nbob:mail\n",
        "user,permission\nann,mail\n\u{feff}User,Permission\nann,vpn\nuser,permission\nbob,mail\n",
        "| user | permission |\n|---|---|\n| ann | mail |\n| ann | vpn |\n| bob | mail |\n",
        "department,login,right\nsales,ann,mail\nsales,ann,vpn\nlegal,bob,mail\nlegal,cat,\n",
        "Member,Thing\nann,mail\nann,vpn\nbob,mail\n",
        "email,role\nann,mail\nann,vpn\nbob,mail\n",
        "ann,mail\nann,vpn\nbob,mail\n",
        "ann,\tmail\nann,\tvpn\nbob,\tmail\n",
        "Access review\nann;mail\nann;vpn\nbob;mail\n",
    ] {
        println!("{text:?}");
        read(text, "").gives(&USUAL).without_warning();
    }
}

#[test]
fn names_stay_as_written() {
    let dn = r"CN=Doe\, Jo,OU=Groups,DC=example";
    for (text, pairs) in [
        (
            "#ann\tPayroll write\nBob Roe\tPayroll write\n",
            [("#ann", "Payroll write"), ("Bob Roe", "Payroll write")],
        ),
        ("user permission\n#ann a,b\nbob \"c d\"\n", [("#ann", "a,b"), ("bob", "c d")]),
        ("Doe, Jo;mail\nRoe, Al;mail\n", [("Doe, Jo", "mail"), ("Roe, Al", "mail")]),
        ("user,permission\n007,5\" disk\n7,\"a \"\"b\"\"\"\n", [("007", "5\" disk"), ("7", "a \"b\"")]),
        ("user,permission\nuser,admin\nann,permission\n", [("user", "admin"), ("ann", "permission")]),
        (&format!("ann;{dn}\nbob;{dn}\n"), [("ann", dn), ("bob", dn)]),
        (&format!("ann\t{dn}\nbob\t{dn}\n"), [("ann", dn), ("bob", dn)]),
        ("ann CN=a,DC=b\nbob CN=a,DC=b\n", [("ann", "CN=a,DC=b"), ("bob", "CN=a,DC=b")]),
    ] {
        read(text, "").gives(&pairs);
    }
}

#[test]
fn columns_go_by_name_in_any_case_or_by_position() {
    let text = "Kst,Wer,Was\n1,ann,mail\n1,ann,vpn\n2,bob,mail\n";
    read(text, "--user WER --permission was").gives(&USUAL);
    read(text, "--user 2 --permission 3 --header").gives(&USUAL);
    read("mail,1,ann\nvpn,1,ann\nmail,2,bob\n", "--user 3 --permission 1").gives(&USUAL);
    read(text, "--user Wer --permission 4")
        .fails_with(r#"no column "4" for --permission; the columns are 1 "Kst""#);
    read(text, "--user Wer --permission Wer").fails_with("the same column");
    read("user,x,x\nann,a,b\n", "--permission x").fails_with("several columns are named");
}

#[test]
fn a_doubtful_header_is_refused_until_an_option_settles_it() {
    let text = "Wer,Was\nann1,mail\nann1,vpn\nbob2,mail\n";
    let pairs = [("ann1", "mail"), ("ann1", "vpn"), ("bob2", "mail")];
    read(text, "").fails_with("--no-header").notes("--user");
    read(text, "--header").gives(&pairs);
    read(text, "--no-header").gives(&[pairs[0], pairs[1], pairs[2], ("Wer", "Was")]);
    read("ann,mail\nbob,vpn\n", "").gives(&[("ann", "mail"), ("bob", "vpn")]).warns("--header");
    read("ann,mail\n".repeat(20), "").gives(&[("ann", "mail")]);
    read("ann,mail\nuser,group\nann,vpn\n", "").fails_with("the rows above it look like data");
    read("Wer\tAbt\tWas\nann\tsales\tmail\nbob\tlegal\tvpn\n", "").fails_with("--user");
    read("ann\tsales\tmail\nann\tsales\tvpn\n", "").fails_with("--user");
}

#[test]
fn columns_that_could_change_the_meaning_are_not_passed_over_in_silence() {
    let scoped = "user,application,permission\nann,hr,read\nbob,crm,read\n";
    read(scoped, "").fails_with("--permission application --permission permission");
    read(scoped, "--permission application --permission permission")
        .gives(&[("ann", "hr|read"), ("bob", "crm|read")]);
    read("user,role,permission\nann,r,mail\n", "").fails_with("not clear which columns");
    read("user,group,enabled\nann,a,true\nbob,a,false\n", "").exits(0).warns("--where 'enabled!=false'");
}

#[test]
fn keys_of_several_columns_never_collide() {
    read("user,a,b\nu,x|y,z\nu,x,y|z\nu,x\\,z\nu,,z\nu,,\n", "--permission a --permission b").gives(&[
        ("u", r"x\|y|z"),
        ("u", r"x|y\|z"),
        ("u", r"x\\|z"),
        ("u", "|z"),
    ]);
    read("domain,login,group\na,ann,g\nb,ann,g\n", "--user domain --user login")
        .gives(&[("a|ann", "g"), ("b|ann", "g")]);
}

#[test]
fn filters_ignore_case_and_offer_alternatives_within_a_column() {
    let text = "user,group,site,gone\nann,mail,A,\nann,vpn,b,\nbob,mail,a,\ncat,mail,c,\ndan,mail,a,X\n";
    read(text, "--where site=a --where SITE=B --where gone!=x").gives(&USUAL).notes("2 rows skipped");
    read(text, "--where site!=c --where gone=").gives(&USUAL);
    read(text, "--where site=z").fails_with("--where leaves no assignments");
    read(text, "--where place=a").fails_with(r#"no column "place" for --where"#);
    read(text, "--where site").fails_with("COLUMN=VALUE");
}

#[test]
fn lists_are_split_only_on_request() {
    let text = "user,group\nann,mail; vpn;\nbob,mail\ncat,;\n";
    read(text, "--split ;").gives(&USUAL);
    read(text, "").fails_with("--split ';'");
    read(text, "--no-split").gives(&[("ann", "mail; vpn;"), ("bob", "mail"), ("cat", ";")]);
    read("user,group\nann,\"mail\r\n\r\nvpn\"\nbob,mail\n", r"--split \n").gives(&USUAL);
    let keyed = "--permission app --permission does --split ;";
    read("user,app,does\nann,hr,r;w\n", keyed).gives(&[("ann", "hr|r"), ("ann", "hr|w")]);
    read("user,app,does\nann,hr;crm,r;w\n", keyed).fails_with("line 2 has lists in several");
}

#[test]
fn splitting_keeps_distinguished_names_whole() {
    let (a, b) = (r"CN=a\, b\;c,OU=G,DC=x,DC=y", "CN=d,CN=Users,DC=x");
    for separator in [",", ";"] {
        read(format!("user\tgroup\nann\t{a}{separator}{b}{separator}vpn\n"), &format!("--split {separator}"))
            .gives(&[("ann", a), ("ann", b), ("ann", "vpn")]);
    }
}

#[test]
fn rows_of_the_wrong_shape_are_refused_with_their_line() {
    for (rows, complaint) in [
        ("ann,mail\nbob,CN=a,DC=b\n", "line 3 has 3 cells where the table has 2"),
        ("ann,\"mail\nbob,vpn\n", "line 2 opens a quote that is never closed"),
        ("ann,\"mail\nbob,\"vpn\"\n", "line 2 opens a quote that is not closed at the end of a cell"),
        ("ann,\"mail\"x\n", "line 2 opens a quote that is not closed at the end of a cell"),
        ("ann,\"mail\nbob,vpn\ncat,git\"\n", "line 2 opens a quote that takes in the rows after it"),
        ("ann,mail\nbob;vpn\n", "line 3 has another delimiter"),
        ("ann,mail\npermission,user\nvpn,bob\n", "line 3 is a header with the columns in another order"),
        ("ann,mail\nbo", "ends in the middle of line 3"),
    ] {
        read(format!("user,permission\n{rows}"), "").fails_with(complaint);
    }
    read("kim,\"Git read\nann,mail\nann,vpn\n", "").fails_with("line 1 opens a quote");
    read("user,group,note\nann,mail,\nbob,a,b,\n", "").fails_with("line 3 has 4 cells");
}

#[test]
fn skipped_rows_are_counted_and_doubtful_ones_warned_of() {
    read("user,permission\nann,mail\nann,vpn\n,git\ncat,\nbob,mail\n", "")
        .gives(&USUAL)
        .warns("skipped 1 row without a user (line 4)")
        .notes("2 rows skipped");
    read(" user | group\n------+------\n ann | mail\n ann | vpn\n bob | mail\n(3 rows)\n", "")
        .gives(&USUAL)
        .warns("1 row without the delimiter (line 6)");
}

#[test]
fn a_tie_between_delimiters_is_refused_until_one_is_given() {
    let text = "ann,a;b\nann,c;d\n";
    read(text, "").fails_with("--delimiter comma ").notes("--delimiter semicolon ");
    read(text, "--delimiter ,").gives(&[("ann", "a;b"), ("ann", "c;d")]);
}

#[test]
fn the_debris_of_exports_is_warned_of() {
    for (name, warning) in [
        ("#N/A", "error value"),
        ("#SPILL!", "error value"),
        ("#BEZUG!", "error value"),
        ("System.Object[]", "-join"),
        ("1.23457E+11", "rounded"),
        ("\"a\nb\"", "line break"),
        ("jÃ¼rgen", "wrong encoding"),
        ("\x1b[31mann", "colour codes"),
        ("Total", "row of totals"),
    ] {
        read(format!("user,permission\n{name},mail\n"), "").exits(0).warns(warning);
    }
}
