//! `--attribute` and `--attributes-from`.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::support::{Folder, roles, strings};

const COMPANY: &str = include_str!("../../data/company.csv");
const BOTH: &str = "--attribute department --attribute title";

fn names(policy: &Value) -> Vec<&str> {
    roles(policy).iter().map(|role| role["name"].as_str().unwrap()).collect()
}

fn mine(table: &str, options: &str) -> Value {
    let folder = Folder::with_input(table);
    folder.run(&format!("mine in.rmp --json --threads 1 {options}")).exits(0).json()
}

#[test]
fn a_role_is_named_after_the_values_that_fit_best() {
    let table = "user,department,title,permission\n\
        a,Sales,Agent,crm\nb,Sales,Team Lead,crm\nb,Sales,Team Lead,quota\nc,Sales,Agent,crm\n\
        d,IT,Team Lead,vpn\ne,Legal,Counsel,vpn\nf,HR,Advisor,files\ng,HR,Advisor,files\nh,HR,Advisor,other\n";
    let policy = mine(table, BOTH);
    let fit = |permission: &str| {
        let role =
            roles(&policy).iter().find(|role| strings(&role["permissions"]).contains(&permission.into()));
        role.map(|role| (role["name"].as_str().unwrap(), role["fit"].clone())).unwrap()
    };
    let described = |values, members, others| json!({"values": values, "members": members, "others": others});
    assert_eq!(
        fit("quota"),
        ("Sales-Team-Lead", described(json!({"department": ["Sales"], "title": ["Team Lead"]}), 1, 0))
    );
    assert_eq!(fit("vpn"), ("IT+Legal", described(json!({"department": ["IT", "Legal"]}), 2, 0)));
    assert_eq!(fit("files"), ("HR", described(json!({"department": ["HR"]}), 2, 1)));
    assert_eq!(fit("other"), ("HR-other", described(json!({"department": ["HR"]}), 1, 2)));
}

#[test]
fn names_are_unique_and_never_those_of_users() {
    let table = "user,team,permission\nops,Ops,x\nops-x,OPS,y\nc,=,z\nrole-1,public,w\n";
    let policy = mine(table, "--attribute team");
    assert_eq!(
        names(&policy).into_iter().collect::<HashSet<_>>(),
        ["OPS-x-2", "OPS-y", "role-2", "public-w"].into()
    );
}

#[test]
fn names_do_not_depend_on_the_order_of_rows_and_large_roles_come_first() {
    let (header, rows) = COMPANY.split_once('\n').unwrap();
    let reversed: String =
        [header].into_iter().chain(rows.lines().rev()).map(|row| format!("{row}\n")).collect();
    let policy = mine(COMPANY, BOTH);
    assert_eq!(policy, mine(&reversed, BOTH));
    let size = |role: &Value| strings(&role["users"]).len() * strings(&role["permissions"]).len();
    assert!(roles(&policy).iter().rev().map(size).is_sorted());
}

#[test]
fn attributes_may_come_from_a_table_of_users_whose_key_is_found_by_content() {
    let folder = Folder::with_input("u1\tcrm\tmail\nu2\tcrm\tmail\nu3\tgit\nu4\tgit\n");
    folder.write("people.csv", "Boss;Number;Dept\nu1;u1;Sales\nu1;u2;Sales\nu1;u3;IT\nu1;u9;IT\n");
    let run = folder.run("mine in.rmp --json --attribute dept --attributes-from people.csv").exits(0);
    let policy = run.notes("for 1 user, such as \"u4\", the attribute \"Dept\" has no value").json();
    assert_eq!(names(&policy), ["Sales", "IT"]);

    folder.run("mine in.rmp --attribute dept").fails_with("--attributes-from");
    folder
        .run("mine in.rmp --attribute site --attributes-from people.csv")
        .fails_with("no column \"site\" for --attribute");
    folder
        .run("mine in.rmp --attribute dept --attributes-from people.csv -o people.csv")
        .fails_with("also an input");
    folder.write("people.csv", "id,dept\nx,Sales\n");
    folder
        .run("mine in.rmp --attribute dept --attributes-from people.csv")
        .fails_with("none of its columns has the input's users");
}

#[test]
fn a_user_with_two_values_gets_a_warning() {
    let folder = Folder::with_input("user,team,permission\na,Red,x\na,Blue,y\n");
    folder
        .run("mine in.rmp --attribute team")
        .exits(0)
        .notes("such as \"a\", the attribute \"team\" has several values");
}

#[test]
fn a_matrix_may_have_attributes() {
    let table = "user,team,p,q,r\na,Red,x,x,\nb,Red,x,x,\nc,Blue,,,x\n";
    assert_eq!(names(&mine(table, "--attribute team")), ["Red", "Blue"]);
}
