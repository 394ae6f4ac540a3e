// The report on a policy: its own tables, and the start of all its parts.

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

startPicture({
  key: data.direct.length > 0 ? [roleLabel(null)] : [],
  paint: () => {},
  label: (grid, dot) => roleLabel(roles[grid.first[dot]]),
});
startLookup();
startRoles($("#roles"), [...roles]);
if (data.direct.length > 0) startDirectGrants($("#direct"));
if (data.changes.length > 0) startChanges($("#changes"));
