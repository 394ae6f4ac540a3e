//! Tables that have no one column of permissions, and the text of other programs.

use crate::advice::Export;
use crate::company::{Company, Person, level, table};
use crate::reading::{USUAL, gzip, owned, read};

/// A person's cell under each system.
fn marks(company: &Company, person: &Person, yes: &str, no: &str) -> String {
    let mark = |system| if person.systems.contains(system) { yes } else { no };
    company.systems().iter().map(mark).collect::<Vec<_>>().join(",")
}

#[test]
fn matrices_without_labels_go_by_numbers() {
    let pairs = [("1", "1"), ("1", "2"), ("2", "3"), ("4", "1")];
    let bare = "1,1,0\n0,0,1\n0,0,0\n1,0,0\n";
    let numpy = bare.replace(',', " ").replace('0', "0.0e+0").replace('1', "1.0e+0");
    for text in [
        bare.to_owned(),
        bare.replace(',', "\t"),
        format!("# saved by NumPy\n{numpy}"),
        format!("1,2,3\n{bare}"),
    ] {
        read(text, "").gives(&pairs).without_warning();
    }
    read(bare.replacen('1', "NaN", 1), "").fails_with("line 1 has \"NaN\" under \"1\", which is no mark");
    read("user group\n1 ann mail\n2 ann vpn\n3 bob mail\n", "").gives(&USUAL);
    read("\"mail\" \"vpn\"\n\"ann\" 1 1\n\"bob\" 1 0\n", "").gives(&USUAL);
}

#[test]
fn unknown_marks_are_offered_both_ways() {
    let company = Company::new();
    let header = format!("Kto,Dział,{}", company.systems().join(","));
    for (yes, no) in [("tak", "nie"), ("●", "")] {
        let text = company.by_person(&header, |person| {
            format!("{},{},{}", person.login, person.department, marks(&company, person, yes, no))
        });
        Export::new(text).is_offered_as("", &company.pairs());
    }
    read("User,mail,vpn\nann,ALLOW,Allow\nbob,ALLOW,DENY\n", "").gives(&USUAL);
}

#[test]
fn a_level_in_a_cell_or_in_a_second_header_is_part_of_the_permission() {
    let company = Company::new();
    let (systems, pairs) =
        (company.systems(), company.pairs_as(|number, system| format!("{system}|{}", level(number))));
    let levels = ["read", "write", "admin"];
    let has = |person: &Person, system: &str, level: &str| {
        pairs.contains(&(person.login.clone(), format!("{system}|{level}")))
    };
    let across = |cells: &dyn Fn(&str) -> String| {
        systems.iter().map(|system| format!(",{}", cells(system))).collect::<String>()
    };
    for none in ["", "brak"] {
        let text = company.by_person(&format!("Kto,{}", systems.join(",")), |person| {
            let cell = |system: &str| {
                levels.into_iter().find(|level| has(person, system, level)).unwrap_or(none).to_owned()
            };
            person.login.clone() + &across(&cell)
        });
        Export::new(text).is_offered_as("", &pairs);
    }
    let headers =
        format!("Kto{}\n{}", across(&|system| format!("{system},,")), across(&|_| levels.join(",")));
    let text = company.by_person(&headers, |person| {
        person.login.clone()
            + &across(&|system| {
                levels.map(|level| if has(person, system, level) { "x" } else { "" }).join(",")
            })
    });
    Export::new(text).is_offered_as("", &pairs);
}

#[test]
fn names_may_be_spread_over_many_columns() {
    let company = Company::new();
    let width = company.0.iter().map(|person| person.systems.len()).max().unwrap();
    let padded = |person: &Person| {
        format!("{},{}{}", person.login, person.systems.join(","), ",".repeat(width - person.systems.len()))
    };
    let numbered = |first: &str, stem: &str| {
        (2..=width).fold(first.to_owned(), |header, number| format!("{header},{stem}{number}"))
    };
    for text in [
        company.by_person(&numbered("Kto,Grupa 1", "Grupa "), padded),
        company.by_person(&numbered("Kto,Grupa1", "Grupa"), padded).replace(',', "\t"),
        company.by_person(&numbered("User,Group", "Group_"), padded),
        company.by_person("Kto,Co", |person| format!("{},{}", person.login, person.systems.join(","))),
    ] {
        Export::new(text).is_offered_as("", &company.pairs());
    }
}

#[test]
fn members_may_stand_under_each_group() {
    let company = Company::new();
    let columns: Vec<_> = company.systems().iter().map(|system| company.members(system)).collect();
    let line = |row| {
        columns.iter().map(|members| members.get(row).copied().unwrap_or("")).collect::<Vec<_>>().join(",")
    };
    let text = table(&company.systems().join(","), (0..company.0.len()).map(line));
    Export::new(text).is_offered_as("", &company.pairs());
}

#[test]
fn a_name_may_stand_only_on_its_first_row() {
    let company = Company::new();
    let by_user = |header| {
        company.by_person(header, |person| {
            format!("{},{},{}", person.login, person.department, person.systems.join("\n,,"))
        })
    };
    let by_group = company
        .systems()
        .into_iter()
        .map(|system| format!("{system},{}", company.members(system).join("\n,")));
    for text in [by_user("User,Dział,Group"), by_user("Kto,Dział,Co"), table("Group,Member", by_group)] {
        Export::new(text).is_offered_as("", &company.pairs());
    }
    Export::new(by_user("Kto,Dział,Co")).is_cured_to(
        "--user Kto --permission Co",
        "first of its rows",
        &company.pairs(),
    );
}

#[test]
fn tables_of_fixed_width_are_cut_under_their_dashes() {
    let top = "Access_as_of_this_morning\n\nUser        Id Group\n----        -- -----\n";
    read(format!("{top}Ann Lee   1234 All Staff\n山田 太郎    7 VPN\n\n(2 rows affected)\n"), "")
        .gives(&[("Ann Lee", "All Staff"), ("山田 太郎", "VPN")]);
    read(format!("{top}Ann Lee   1234 {{Mail, VPN...}}\n"), "")
        .fails_with("line 5 has \"{Mail, VPN...}\", which was cut short");
}

#[test]
fn the_groups_of_unix_are_read() {
    read("# local\nroot:x:0:\nmail:x:8:ann,bob\nvpn:*:1001:ann\n", "").gives(&USUAL).without_warning();
    for text in ["ann : mail vpn\nbob : mail\n", "mail: ann, bob\nvpn: ann\n"] {
        Export::new(text).is_offered_as("", &owned(&USUAL));
    }
}

#[test]
fn matrix_market_and_konect_are_read_in_each_storage() {
    for text in [
        "%%MatrixMarket matrix coordinate pattern general\n% remark\n2 2 3\n1 1\n1 2\n2 1\n",
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 1.0\n2 1 1\n2 2 0\n",
        "%%MatrixMarket matrix array integer general\n2 3\n1\n1\n1\n0\n0\n0\n",
        "%%MatrixMarket matrix array integer symmetric\n2 2\n1\n1\n0\n",
        "% bip unweighted\n% 3 2 2\n1 1\n1\t2 1 1400000000\n2 1\n",
    ] {
        read(text, "").gives(&[("1", "1"), ("1", "2"), ("2", "1")]).without_warning();
    }
    for (entries, complaint) in [
        ("1 1 1\n", "after 1 of its 2 entries"),
        ("1 1 1\n3 1 1\n", "line 4 has an entry past the sizes"),
        ("1 1 1\n2 1 -1\n", "line 4 has the value -1"),
        ("1 1 1\nann mail\n", "line 4 should be an entry"),
    ] {
        read(format!("%%MatrixMarket matrix coordinate integer general\n2 2 2\n{entries}"), "")
            .fails_with(complaint);
    }
    read("% edges\n1 1\n", "").fails_with("under a banner");
    read("1 1\n", "--format mtx").fails_with("under a banner");
}

#[test]
fn text_in_no_known_layout_is_refused_by_name() {
    for (text, name) in [
        ("ann:\n  - mail\n  - vpn\nbob:\n  - mail\n", "YAML"),
        ("- name: ann\n  groups: [mail, vpn]\n", "YAML"),
        ("From: <Saved by Blink>\nSubject: Access\nMIME-Version: 1.0\n", "MHTML"),
        ("GRANT SELECT ON mail TO ann;\nGRANT SELECT ON vpn TO bob;\n", "SQL"),
        ("[groups]\nmail = ann, bob\nvpn = ann\n", "INI"),
        ("Name  : ann\nGroup : mail\n\nName  : bob\nGroup : vpn\n", "Format-List"),
        ("Ann asked for mail.\nBob has left us.\n", "no known layout"),
    ] {
        read(text, "").fails_with(name);
    }
}

#[test]
fn zeros_after_gzip_are_padding() {
    read([gzip("ann,mail\nann,vpn\n"), vec![0; 700], gzip("bob,mail\n"), vec![0; 3]].concat(), "")
        .gives(&USUAL);
}
