//! What is mined of the input: conditions, the table of users, and nested groups.

use crate::advice::Export;
use crate::company::table;
use crate::reading::{MINE, USUAL, owned, read};

#[test]
fn patterns_have_wildcards_and_ignore_case() {
    let text = "user,group,site\nann,mail,EU-1\nann,vpn,eu-22\nbob,mail,EU-3\ncat,git,US-1\n";
    read(text, "--match site=eu-*").gives(&USUAL);
    read(text, "--match site!=US-?").gives(&USUAL);
    read(text, "--where site=eu-*").fails_with("leaves no assignments");
}

#[test]
fn the_names_themselves_can_be_tested_in_any_format() {
    read("ann mail vpn tmp1\nbob mail\nsvc mail\n", "--match permission!=tmp* --where user!=SVC")
        .gives(&USUAL);
}

#[test]
fn dates_are_compared_as_days_and_an_empty_one_is_no_limit() {
    let text = "user,group,from,to\nann,mail,1/2/2020,\nann,vpn,1/25/2020,1.3.2024\nbob,mail,,00000000\n\
                cat,git,1/2/2020,29.02.2024\ndan,git,3/2/2024,\n";
    read(text, "--where to>=2024-03-01 --where from<=2024-03-01").gives(&USUAL);
    read("user,group,to\nann,mail,1/3/2024\n", "--where to>=2024-02-01")
        .fails_with("with the day or with the month");
    read("user,group,to\nann,mail,Q3\n", "--where to>=2024-02-01").fails_with("line 2: \"Q3\" is no date");
}

#[test]
fn conditions_see_the_table_of_users_in_every_command() {
    let export = Export::new("ann mail vpn\nbob mail\ncat git\ndan git\n");
    export.0.write("people", "Staff\n\nSite,Login\nEU,ann\nEU,bob\nUS,cat\n");
    let input = "in --attributes-from people --where site=eu";
    export
        .shell(MINE, &format!("{input} -o policy.json"))
        .gives(&USUAL)
        .warns("no row for 1 user, such as \"dan\"");
    export.shell("verify --policy policy.json", input).exits(0);
    export
        .shell("inspect", "in --attributes-from people --where floor=1")
        .fails_with("\"Site\", 2 \"Login\"");
    export
        .shell("inspect", "in --attributes-from people")
        .fails_with("needs an --attribute, --where or --match");
}

#[test]
fn nested_groups_are_warned_of_and_expanded_in_any_format() {
    let pairs = owned(&[("ann", "all"), ("ann", "dev"), ("ann", "it"), ("bob", "all")]);
    for text in [
        "member,group\nann,dev\ndev,it\nit,all\nbob,all\n",
        "dev:x:1:ann\nit:x:2:dev\nall:x:3:it,bob\n",
        "ann:['dev']\ndev:['it']\nit:['all']\nbob:['all']\n",
    ] {
        Export::new(text).is_cured_to("", "such as \"dev\"", &pairs);
    }
}

#[test]
fn groups_that_members_know_by_another_column_are_warned_of() {
    let text = "id,group,member\ng1,Dev,ann\ng2,All,g1\ng2,All,bob\n";
    Export::new(text).is_cured_to(
        "",
        "seem to be groups",
        &owned(&[("ann", "g1"), ("ann", "g2"), ("bob", "g2")]),
    );
}

#[test]
fn a_group_that_a_condition_empties_does_not_become_a_user() {
    let text = "member,group,enabled\nann,dev,no\ndev,all,yes\nbob,ops,yes\nops,all,yes\n";
    read(text, "--expand-groups --where enabled=yes").gives(&[("bob", "all"), ("bob", "ops")]);
}

#[test]
fn cycles_end_and_a_private_group_leaves_its_user_alone() {
    read("user,group\nann,a\na,b\nb,a\nb,b\nbob,bob\n", "--expand-groups").gives(&[
        ("ann", "a"),
        ("ann", "b"),
        ("bob", "bob"),
    ]);
    read("user,group\na,b\nb,a\n", "--expand-groups").fails_with("every member is itself a group");
    read("user,group\nann,mail\n", "--expand-groups").exits(0).warns("changed nothing");
}

#[test]
fn groups_may_nest_to_any_depth() {
    let chain = table("user,group\nann,g0", (0..100_000).map(|group| format!("g{group},g{}", group + 1)));
    Export::new(chain).shell("inspect in", "--expand-groups").exits(0).prints("1 user, 100,001 permissions");
}

#[test]
#[ignore = "follows a hundred million memberships, which is slow without optimisation"]
fn an_expansion_past_the_limit_is_refused() {
    let rows = (0..11_000).map(|number| format!("g{number},g{}\nu{number},g0", number + 1));
    Export::new(table("user,group", rows))
        .shell("inspect in", "--expand-groups")
        .fails_with("limit of 100,000,000 assignments");
}
