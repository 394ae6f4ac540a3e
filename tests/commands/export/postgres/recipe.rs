//! The manual's recipe, there and back: dump, mine, export, load and revoke, in two databases of one cluster.

use super::server::Server;
use crate::recipes::{blocks, shell};
use crate::support::{Folder, Run};

const USERS: &str = r#"
CREATE ROLE ann; CREATE ROLE "Ann"; CREATE ROLE "o'neil, ""jr"""; CREATE ROLE "李|x"; CREATE ROLE "007";
CREATE ROLE " padded"; CREATE ROLE aloof NOINHERIT; CREATE ROLE clerks; CREATE ROLE junior IN ROLE clerks;
CREATE ROLE keeper;
"#;

/// Plain grants in bulk, and one of each kind that a careless recipe would lose.
const DATABASE: &str = r#"
CREATE SCHEMA "Sales.EU" AUTHORIZATION keeper;
GRANT USAGE ON SCHEMA "Sales.EU" TO PUBLIC;
CREATE TABLE orders (id serial, total int);
CREATE TABLE "Orders" (id int);
CREATE TABLE "Sales.EU".orders (id int) PARTITION BY RANGE (id);
CREATE TABLE "Sales.EU"."a""b|c\d; --" (id int);
ALTER TABLE "Sales.EU".orders OWNER TO keeper;
CREATE VIEW recent AS SELECT 1 AS id;
CREATE MATERIALIZED VIEW totals AS SELECT 1 AS id;
CREATE FOREIGN DATA WRAPPER nothing;
CREATE SERVER nowhere FOREIGN DATA WRAPPER nothing;
CREATE FOREIGN TABLE remote (id int) SERVER nowhere;

GRANT SELECT ON ALL TABLES IN SCHEMA public TO ann, "Ann", clerks, aloof, " padded";
GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA "Sales.EU" TO ann, "o'neil, ""jr""", "李|x";
GRANT ALL ON "Orders", remote TO "007", "李|x";

GRANT USAGE ON SEQUENCE orders_id_seq TO ann;
GRANT SELECT (total) ON orders TO "007";
GRANT SELECT (total) ON orders TO "Ann" WITH GRANT OPTION;
GRANT DELETE ON orders TO ann WITH GRANT OPTION;
SET ROLE ann; GRANT DELETE ON orders TO "007"; RESET ROLE;
GRANT SELECT ON recent TO PUBLIC;
"#;

/// What the server says that each user may do to each table, column and sequence, and may pass on.
const ACCESS: &str = "
WITH users AS (SELECT oid, rolname FROM pg_roles WHERE rolname !~ '^(pg_|postgres|first-|second-)'),
     things AS (SELECT oid, relkind FROM pg_class
                WHERE relnamespace::regnamespace::text IN ('public', '\"Sales.EU\"') AND relkind <> 'i'),
     options AS (SELECT unnest(ARRAY['', ' WITH GRANT OPTION']) AS option)
SELECT rolname, t.oid::regclass::text, p || option FROM users u, things t, options,
       unnest('{SELECT,INSERT,UPDATE,DELETE,TRUNCATE,REFERENCES,TRIGGER}'::text[]) p
WHERE has_table_privilege(u.oid, t.oid, p || option)
UNION SELECT rolname, t.oid::regclass || ' ' || attname, p || option
FROM users u, options, unnest('{SELECT,INSERT,UPDATE,REFERENCES}'::text[]) p,
     things t JOIN pg_attribute ON attrelid = t.oid AND attnum > 0
WHERE has_column_privilege(u.oid, t.oid, attnum, p || option)
UNION SELECT rolname, 'sequence', 'USAGE' FROM users u WHERE has_sequence_privilege(u.oid, 'orders_id_seq', 'USAGE')
ORDER BY 1, 2, 3";

/// The grants on tables that the users, but for the two who are left alone, still hold in their own name.
const OWN_GRANTS: &str = "
SELECT rolname, c.oid::regclass, privilege_type
FROM pg_class c, aclexplode(relacl) JOIN pg_roles r ON r.oid = grantee
WHERE relkind <> 'S' AND grantee <> relowner AND rolname !~ '^(pg_|first-|second-|aloof| padded)' ORDER BY 1, 3";

/// Runs the recipe in a new database, with further options for `mine`. Returns the grants that are left.
fn round_trip(server: &Server, database: &str, options: &str) -> String {
    let query = |sql: &str| server.query(&format!("\\connect {database}\n{sql}"));
    server.query(&format!("CREATE DATABASE {database}"));
    query(DATABASE);
    let before = query(ACCESS);
    assert!(before.contains("junior|remote|SELECT\n") && before.contains("ann|sequence|USAGE\n"), "{before}");

    let folder = Folder::with_input("");
    for (name, sql) in ["grants.sql", "revoke.sql"].into_iter().zip(blocks("PostgreSQL", "sql")) {
        folder.write(name, sql);
    }
    for script in blocks("PostgreSQL", "sh") {
        let script = script.replace("rolemin mine", &format!("rolemin mine {options}"));
        Run::of(shell(&folder, &script).envs(server.connection()).env("PGDATABASE", database)).exits(0);
        assert_eq!(query(ACCESS), before, "after {script}");
    }
    query(OWN_GRANTS)
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_recipe_replaces_plain_grants_by_roles_and_changes_nobodys_access() {
    let server = Server::start();
    server.query(USERS);
    let special = "007|orders|DELETE\nAnn|orders|SELECT\nann|orders|DELETE\n";
    assert_eq!(round_trip(&server, "first", ""), special);
    // Here one role must do, so direct grants remain too.
    assert!(round_trip(&server, "second", "--max-roles 1").lines().count() > special.lines().count());
}
