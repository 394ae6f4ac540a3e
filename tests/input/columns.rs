//! The choice of columns, judged by the data under headers that mislead or mean nothing.

use crate::advice::Export;
use crate::company::{Company, Person, date, level, table};
use crate::reading::{USUAL, owned};
use crate::support::Pairs;

#[test]
fn unknown_headers_get_the_right_pair_first() {
    let company = Company::new();
    let export = Export::new(company.by_grant("Nr,Dział,Co,Data,Kto's", |number, person, system| {
        format!("{number},{},{system},{},{}", person.department, date(number), person.login)
    }));
    export.is_offered_as("", &company.pairs());
    let offers = export.offers(&export.shell("inspect in", ""));
    assert!(offers[0].starts_with(r"in --user 'Kto'\''s' --permission Co  #"), "{offers:?}");
}

#[test]
fn a_header_in_a_style_of_its_own_is_not_read_as_data() {
    for header in ["Matricule;Habilitation", "社員;権限"] {
        Export::new(format!("{header}\nann;mail\nann;vpn\nbob;mail\n")).is_offered_as("", &owned(&USUAL));
    }
}

#[test]
fn a_column_that_tells_grants_apart_is_part_of_the_permission() {
    let company = Company::new();
    let pairs = company.pairs_as(|number, system| format!("{system}|{}", level(number)));
    let line = |number, person: &Person, system: &str| {
        format!("{system},{},{},{}", person.login, date(number), level(number))
    };
    for header in ["Mandant,login,Stand,permission", "Zasób,Kto,Data,Poziom"] {
        Export::new(company.by_grant(header, line)).is_offered_as("", &pairs);
    }
    Export::new(company.by_grant("Zasób,Kto,Data,Poziom", line)).is_cured_to(
        "--user Kto --permission Poziom",
        "Zasób",
        &pairs,
    );
}

#[test]
fn such_a_column_is_warned_of_though_no_two_rows_share_a_pair() {
    let pairs = owned(&[("ann", "A|admin"), ("bob", "B|admin"), ("cat", "A|view"), ("ann", "B|view")]);
    Export::new("user,site,role\nann,A,admin\nbob,B,admin\ncat,A,view\nann,B,view\n")
        .is_cured_to("", "site", &pairs);
}

#[test]
fn such_a_column_is_found_though_the_first_rows_have_one_value() {
    let rows = ["wiki", "shop"]
        .into_iter()
        .flat_map(|site| (0..20_000).map(move |user| format!("u{user},read,{site}")));
    let export = Export::new(table("user,permission,Standort", rows));
    export
        .shell("inspect in", "")
        .fails_with("--permission Standort  # 20,000 users, 2 permissions and 40,000");
}

#[test]
fn dates_ids_and_descriptions_of_the_user_raise_no_doubt() {
    let company = Company::new();
    let line = |number, person: &Person, system: &str| {
        let Person { login, department, title, .. } = person;
        format!("{login},{system},{department},{title},{},T-{number},admin{}", date(number), number % 3)
    };
    let again = company
        .grants()
        .step_by(5)
        .map(|(number, person, system)| line(number + 1000, person, system) + "\n");
    let text = company.by_grant("user,group,Dział,Stanowisko,Data,Zgłoszenie,granted_by", line)
        + &again.collect::<String>();
    Export::new(text).is_read_as("", &company.pairs());
}

#[test]
fn a_familiar_header_over_the_wrong_column_is_doubted() {
    let company = Company::new();
    for text in [
        company.by_grant("user,role,Co", |_, person, system| {
            format!("{},{},{system}", person.login, person.title)
        }),
        company.by_grant("user,grant_id,Co", |number, person, system| {
            format!("{},g{number},{system}", person.login)
        }),
        company.by_grant("member_id,group,Kto", |number, person, system| {
            format!("{number},{system},{}", person.login)
        }),
        company.by_grant("account,group,Kto", |_, person, system| {
            format!("{},{system},{}", person.department, person.login)
        }),
        company.by_person("user;role;Co", |person| {
            format!("{};{};{}", person.login, person.title, person.systems.join(", "))
        }),
    ] {
        Export::new(text).is_offered_as("", &company.pairs());
    }
}

#[test]
fn rows_that_are_no_access_get_a_warning_whose_cure_leaves_them_out() {
    let company = Company::new();
    for (header, usual, ended) in [
        ("Usunięto", "", "2024-06-01 10:00:00"),
        ("Koniec", "99991231", "20220228"),
        ("Bis", "31.12.9999", "03.04.2022"),
        ("Until", "12/31/2199", "3/4/2022"),
        ("Stan", "aktywny", "usunięty"),
        ("Typ", "ok", "Deleted"),
        ("LOEKZ", "", "X"),
        ("enabled", "True", "False"),
    ] {
        let text = company.by_grant(&format!("user,group,{header}"), |_, person, system| {
            format!("{},{system},{usual}", person.login)
        });
        Export::new(format!("{text}gone,vpn,{ended}\n")).is_cured_to("", header, &company.pairs());
    }
}

#[test]
fn one_deleted_row_among_many_is_found() {
    let rows =
        (0..50_000).map(|user| format!("u{user},mail,{}", if user == 41_234 { "2024-06-01" } else { "" }));
    Export::new(table("user,group,Weg", rows)).shell("inspect in", "").exits(0).warns("--where Weg=");
}

#[test]
fn a_doubt_about_a_pipe_or_several_files_is_answered_for_all_of_it() {
    let export = Export::new("user,groups\nann,mail;vpn\n");
    export.shell("inspect -", "<in").fails_with("rolemin inspect - --split ';'  # 1 user, 2 permissions");
    export.0.write("the rest", "user,groups\nbob,mail\n");
    export.is_offered_as("'the rest'", &owned(&USUAL));
    export.0.write("words", "u0 p0 p1\n");
    let alone: Pairs = owned(&USUAL[..2]);
    export.is_offered_as("words", &alone);
}

#[test]
fn every_other_doubt_is_answered_with_commands_that_work() {
    for (text, options) in [
        ("user,permissions\nann,mail,vpn\nbob,mail\n", ""),
        ("group,members\nmail,ann,bob\nvpn,ann\n", ""),
        ("Group,ann,bob\nmail,x,x\nvpn,x,\n", ""),
        ("Name,Site,mail,vpn\nann,A,x,x\nbob,B,x,\ncat,B,,\n", "--format matrix"),
        ("ann:mail\nann:vpn\nbob:mail\n", ""),
        ("cat,mail\nuser,group\nann,mail\nann,vpn\nbob,mail\n", ""),
        ("permission,Wer\nmail,ann\nvpn,ann\nmail,bob\n", "--user 2 --permission 1"),
    ] {
        Export::new(text).is_offered_as(options, &owned(&USUAL));
    }
}
