// What the roles would be like after the ticked changes.

/** For each user, the holes that no ticked grant fills. */
function openHoles() {
  const open = users.holes.map((list) => new Set(list));
  for (const { action, user, permission } of approved()) if (action === "grant") open[user].delete(permission);
  return open;
}

/** Each role's members who would hold all of it, and the number of assignments that no role would give. */
function afterwards() {
  const members = roles.map(() => []);
  let direct = data.direct.length - approved().filter(({ action }) => action === "revoke").length;
  openHoles().forEach((open, user) => {
    const isWhole = (role) => open.size === 0 || !role.permissions.some((permission) => open.has(permission));
    const whole = users.roles[user].filter(isWhole);
    for (const role of whole) members[role.rank].push(user);
    if (open.size === 0) return;
    const reach = (list) => new Set(list.flatMap((role) => role.permissions)).size;
    direct += reach(users.roles[user]) - open.size - reach(whole);
  });
  return { members, direct };
}

function startAfterwards(section) {
  const items = roles.map((role) => ({ ...role }));
  const redraw = startRoles(section, items);
  const update = () => {
    const { members, direct } = afterwards();
    for (const item of items) {
      const role = roles[item.rank];
      const lost = role.users.length - members[item.rank].length;
      item.users = members[item.rank];
      item.fit = lost > 0 ? `Without ${count(lost, "user")} who would lack part of it` : role.fit;
    }
    const used = members.filter((list) => list.length > 0).length;
    const size = element("b", {}, `${count(used, "role")} and ${count(direct, "direct grant")}`);
    $("#outcome").replaceChildren(size, " would then give everybody their access.");
    redraw();
  };
  tickListeners.push(update);
  update();
}
