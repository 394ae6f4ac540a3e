//! Lines that colons divide: `/etc/group`, and lists such as `ann : mail vpn`.

use crate::input::options::{Delimiter, Doubt, Options, Separator};

/// The options that read the lines, if they are those of `/etc/group` or `getent group`.
pub(super) fn as_group_file(data: &[&str], options: &Options) -> Option<Options> {
    let is_group = |line: &&str| match line.split(':').collect::<Vec<_>>()[..] {
        [name, password, id, _] => {
            !name.contains([',', ';', '\t', '"'])
                && password.parse::<u64>().is_err()
                && id.parse::<i64>().is_ok()
        }
        _ => false,
    };
    if data.is_empty() || !data.iter().all(is_group) {
        return None;
    }
    Some(options.with(|options| {
        (options.delimiter, options.no_header) = (Some(Delimiter::COLON), !options.header);
        if !options.names_users() && !options.names_permissions() {
            (options.user, options.permission) = (vec!["4".to_owned()], vec!["1".to_owned()]);
        }
        if options.user == ["4"] && !options.no_split_users {
            options.split_users.get_or_insert(Separator(",".to_owned()));
        }
    }))
}

/// The doubt if each line is a name, a colon and other names. Nothing says which are the users.
pub(super) fn doubt(data: &[&str], options: &Options) -> Option<Doubt> {
    let is_labelled = |line: &&str| {
        line.split_once(':').is_some_and(|(name, rest)| {
            let stands_apart = rest.is_empty()
                || rest.starts_with([' ', '\t'])
                || !line.contains([' ', '\t', ',', ';', '|']);
            stands_apart && !name.contains([',', ';', '|', '\t', '"'])
        })
    };
    let is_first_of_several =
        |line: &&str| line.split_once(':').is_some_and(|(name, _)| !name.trim_end().contains(' '));
    if data.is_empty() || !data.iter().all(is_labelled) || !data.iter().any(is_first_of_several) {
        return None;
    }
    let table = options.with(|options| options.delimiter = Some(Delimiter::COLON));
    let lists = || data.iter().filter_map(|line| Some(line.split_once(':')?.1.trim()));
    let doubt = Doubt::new(
        "its lines are of the form \"name: names\", as in YAML, and either side may hold the users",
    );
    let separator =
        [",", ";", " "].into_iter().find(|separator| lists().any(|list| list.contains(separator)));
    let Some(separator) = separator.filter(|_| !options.expects_table()) else {
        return Some(Doubt::new("its cells seem to be separated by colons").offer(table, ""));
    };
    let reading = |user: &str, permission: &str| Options {
        user: vec![user.to_owned()],
        permission: vec![permission.to_owned()],
        no_header: !options.header,
        ..table.clone()
    };
    let separator = Some(Separator(separator.to_owned()));
    Some(
        doubt
            .offer(
                Options { split: separator.clone(), ..reading("1", "2") },
                "each line is a user and that user's permissions",
            )
            .offer(
                Options { split_users: separator, ..reading("2", "1") },
                "each line is a permission and its users",
            )
            .offer(Options { no_split: true, ..reading("1", "2") }, "each line is a user and one permission"),
    )
}
