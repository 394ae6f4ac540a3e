// The policy, indexed from both sides. Users and permissions are positions in their lists of names.

const data = JSON.parse(document.getElementById("data").textContent);
/** A role's `permissions` are all that its members get. In a hierarchy it also has its `own`, and `juniors`. */
const roles = data.roles.map((role, rank) => ({ ...role, ...data.hierarchy?.[rank], rank, seniors: [] }));
for (const role of roles) {
  role.juniors = (role.juniors ?? []).map((rank) => roles[rank]);
  for (const junior of role.juniors) junior.seniors.push(role);
  // A role that is only inherited from gives nobody anything by itself.
  if (role.own && role.users.length === 0) role.permissions = [];
}
const byName = new Intl.Collator("en", { numeric: true }).compare;

/** A name as a search sees it: without letter case and accents. */
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

/**
 * The users or the permissions. `roles` lists each one's roles by rank, `direct` its direct grants, and `holes`
 * what its roles have and it lacks. A policy has no holes.
 */
function side(key, noun) {
  const names = data[key];
  const rolesOf = names.map(() => []);
  for (const role of roles) for (const member of role[key]) rolesOf[member].push(role);
  const [direct, holes] = [names.map(() => []), names.map(() => [])];
  return { key, noun, names, folded: names.map(folded), roles: rolesOf, direct, holes };
}

const users = side("users", "user");
const permissions = side("permissions", "permission");
users.other = permissions;
permissions.other = users;
for (const kind of ["direct", "holes"]) {
  for (const [user, permission] of data[kind] ?? []) {
    users[kind][user].push(permission);
    permissions[kind][permission].push(user);
  }
}

const inNameOrder = (side, list) => [...list].sort((a, b) => byName(side.names[a], side.names[b]));

/** What a user holds, or who holds a permission, each with the roles that give it. `null` is a direct grant. */
function holdings(side, one) {
  const found = new Map();
  const add = (other, role) => found.get(other)?.push(role) ?? found.set(other, [role]);
  for (const role of side.roles[one]) for (const other of role[side.other.key]) add(other, role);
  for (const other of side.direct[one]) add(other, null);
  return found;
}
