// The report on a policy: its own tables, and the start of all its parts.

/** The conflicts that a row shows until it is opened: the gravest few, against a short row. */
const PREVIEW_CONFLICTS = 3;

function startDirectGrants(section) {
  startListing(section, {
    items: inNameOrder(
      users,
      [...users.names.keys()].filter((user) => users.direct[user].length > 0),
    ),
    noun: "row",
    matches: (user, found) => found.users[user] || users.direct[user].some((one) => found.permissions[one]),
    cells: (user, found, whole) => [
      element("th", { scope: "row" }, nameOf(users, user)),
      element("td", {}, nameList(permissions, users.direct[user], found, whole)),
    ],
  });
}

function startChanges(section) {
  startListing(section, {
    items: data.changes,
    noun: "change",
    matches: (change, found) => change.some((text) => folded(text).includes(found.wanted)),
    cells: ([action, user, permission]) => [
      element("th", { scope: "row" }, element("bdi", {}, user)),
      element("td", {}, action === "grant" ? "gains" : "loses"),
      element("td", {}, element("bdi", {}, permission)),
    ],
  });
}

function startConflicts(section) {
  const words = ([conflict]) => data.conflicts[conflict].flat();
  const violation = ([conflict, through]) => {
    const [name, parts] = data.conflicts[conflict];
    const sources = through.map((rank, at) => [at ? " and " : " through ", roleLabel(roles[rank] ?? null)]);
    const what = element("small", {}, element("bdi", {}, parts.join(" + ")));
    return element("li", {}, element("b", {}, element("bdi", {}, name)), sources, what);
  };
  startListing(section, {
    items: data.violators,
    noun: "user",
    matches: ({ user, violations }, found) =>
      found.users[user] || violations.flatMap(words).some((text) => folded(text).includes(found.wanted)),
    cells: ({ user, weight, violations }, _, whole) => [
      element("th", { scope: "row" }, nameOf(users, user), element("small", {}, `Weight ${number(weight)}`)),
      element("td", {}, foldingList("violations", violations, violation, whole ? Infinity : PREVIEW_CONFLICTS)),
    ],
  });
}

startPicture({
  key: data.direct.length > 0 ? [roleLabel(null)] : [],
  paint: () => {},
  label: (grid, dot) => roleLabel(roles[grid.first[dot]]),
});
startLookup();
startRoles($("#roles"), [...roles]);
if (data.direct.length > 0) startDirectGrants($("#direct"));
if (data.changes.length > 0) startChanges($("#changes"));
if (data.hierarchy.length > 0) startHierarchy();
if (data.violators.length > 0) startConflicts($("#conflicts"));
