//! Lists in cells, of permissions and of users, and the names that only look like lists.

use crate::advice::Export;
use crate::company::{Company, table};
use crate::reading::{USUAL, owned, read};

/// The ways in which programs and people write a list: before, between and after its items.
const STYLES: [[&str; 3]; 9] = [
    ["", ";", ""],
    ["", ", ", ""],
    ["", " ", ""],
    ["", "\n", ""],
    ["", "/", ""],
    ["{", ",", "}"],
    ["['", "', '", "']"],
    ["['", "' '", "']"],
    ["[\"\"", "\"\",\"\"", "\"\"]"],
];

fn cell([before, between, after]: [&str; 3], items: &[&str]) -> String {
    format!("\"{before}{}{after}\"", items.join(between))
}

#[test]
fn lists_of_permissions_are_found_in_every_style() {
    let company = Company::new();
    for (style, header) in STYLES.into_iter().zip(["user,Dział,group", "Kto,Dział,Co"].iter().cycle()) {
        let text = company.by_person(header, |person| {
            format!("{},{},{}", person.login, person.department, cell(style, &person.systems))
        });
        Export::new(text).is_offered_as("", &company.pairs());
    }
}

#[test]
fn lists_of_users_are_found_in_every_style() {
    let company = Company::new();
    for (style, header) in STYLES.into_iter().zip(["Zespół,Skład", "Group,Members"].iter().cycle()) {
        let lines = company
            .systems()
            .into_iter()
            .map(|system| format!("{system},{}", cell(style, &company.members(system))));
        Export::new(table(header, lines)).is_offered_as("", &company.pairs());
    }
}

#[test]
fn distinguished_names_with_spaces_may_be_separated_by_spaces() {
    let (staff, vpn) = (r"CN=All Staff\, EU,OU=Our Groups,DC=x", "CN=vpn,DC=x");
    Export::new(format!("user\tgroup\nann\t{staff} {vpn}\nbob\t{staff}\n")).is_offered_as(
        "--user user --permission group",
        &owned(&[("ann", staff), ("ann", vpn), ("bob", staff)]),
    );
}

#[test]
fn an_item_in_quotes_may_hold_the_separator() {
    read("user\tgroup\nann\t['a, b', \"o'n\", 'it\\'s', \"z\\u00eb\"]\nbob\t[]\n", "--split ,")
        .gives(&["a, b", "o'n", "it's", "zë"].map(|group| ("ann", group)));
    read("user,group\nann,[dbo].[a];[dbo].[b]\n", "--split ;")
        .gives(&[("ann", "[dbo].[a]"), ("ann", "[dbo].[b]")]);
}

#[test]
fn titles_and_surnames_are_no_lists() {
    let company = Company::new();
    let name = |login: &str| {
        login.split('.').map(|part| part[..1].to_uppercase() + &part[1..]).collect::<Vec<_>>().join(", ")
    };
    let text = company.by_person("Users;Roles", |person| format!("{};{}", name(&person.login), person.title));
    let pairs = company.0.iter().map(|person| (name(&person.login), person.title.to_owned())).collect();
    Export::new(text).is_read_as("", &pairs);
}

#[test]
fn a_condition_on_a_list_tests_its_items() {
    let text = "user,group\nann,mail;vpn;git\nbob,git;mail\ncat,git\n";
    read(text, "--split ; --where group!=git").gives(&USUAL).notes("1 row skipped");
    read(text, "--split ; --where group=mail --match group=v*").gives(&USUAL);
    read("group,user\nmail,ann;bob;svc1\nvpn,ann\ngit,\n", "--split-users ; --match user!=svc?")
        .gives(&USUAL)
        .without_warning();
}
