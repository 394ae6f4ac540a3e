// Draws the hierarchy with seniors to the left: all of a small one, and otherwise the surroundings of one role.

/** The most roles that are drawn all at once. More would cross too many lines. */
const WHOLE_TREE = 40;
/** Around one role: the most steps up and down, and the most roles that each step adds. */
const TREE_STEPS = 3;
const ROLES_PER_STEP = 12;
/** A role's box, and the distance from one box to the next, in pixels. */
const BOX = { width: 164, height: 42, across: 204, down: 50 };

/** The shortest chain from a role down to one that has a permission as its own. */
function pathTo(role, permission) {
  const cameFrom = new Map([[role, null]]);
  for (const step of cameFrom.keys()) {
    if (step.own.includes(permission)) {
      const path = [];
      for (let at = step; at; at = cameFrom.get(at)) path.push(at);
      return path.reverse();
    }
    for (const junior of step.juniors) if (!cameFrom.has(junior)) cameFrom.set(junior, step);
  }
  return [role];
}

/** The nearest roles above and below one, those of the best rank first. */
function surroundings(focus) {
  const shown = new Set([focus]);
  for (const way of ["seniors", "juniors"]) {
    let latest = [focus];
    for (let step = 0; step < TREE_STEPS; step++) {
      const next = [...new Set(latest.flatMap((role) => role[way]))].filter((role) => !shown.has(role));
      latest = next.sort((a, b) => a.rank - b.rank).slice(0, ROLES_PER_STEP);
      for (const role of latest) shown.add(role);
    }
  }
  return shown;
}

/** The corner of each role's box. A column has the roles of one height, each as near to its seniors as there is room. */
function treeLayout(shown) {
  const heightOf = new Map();
  for (const role of [...shown].sort((a, b) => a.height - b.height))
    heightOf.set(role, 1 + role.juniors.reduce((most, junior) => Math.max(most, heightOf.get(junior) ?? 0), 0));
  const heights = [...new Set(heightOf.values())].sort((a, b) => b - a);
  const corners = new Map();
  heights.forEach((height, column) => {
    const wish = (role) => {
      const above = role.seniors.filter((senior) => corners.has(senior)).map((senior) => corners.get(senior).y);
      return above.reduce((sum, y) => sum + y, 0) / Math.max(above.length, 1);
    };
    // Roles that share a junior stand together.
    const firstJunior = (role) => role.juniors.find((junior) => shown.has(junior))?.rank ?? 0;
    const own = [...shown].filter((role) => heightOf.get(role) === height).map((role) => [role, wish(role)]);
    own.sort(([a, aWish], [b, bWish]) => aWish - bWish || firstJunior(a) - firstJunior(b) || a.rank - b.rank);
    let free = 0;
    for (const [role, wished] of own) {
      const y = Math.max(free, Math.round(wished / BOX.down) * BOX.down);
      corners.set(role, { x: column * BOX.across, y });
      free = y + BOX.down;
    }
  });
  return corners;
}

function treeLines(corners, focus) {
  const shape = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const lines = shape("svg");
  for (const [role, from] of corners) {
    for (const junior of role.juniors.filter((junior) => corners.has(junior))) {
      const to = corners.get(junior);
      const [left, top, bottom] = [from.x + BOX.width, from.y + BOX.height / 2, to.y + BOX.height / 2];
      const bend = to.x - (BOX.across - BOX.width) / 2;
      const line = lines.appendChild(shape("path"));
      line.setAttribute("d", `M${left} ${top}C${bend} ${top} ${bend} ${bottom} ${to.x} ${bottom}`);
      // A line that passes a column runs behind its boxes, and must not seem to end at them.
      line.classList.toggle("long", to.x - from.x > BOX.across);
      line.classList.toggle("own", role === focus || junior === focus);
    }
  }
  return lines;
}

function startHierarchy() {
  const linked = roles.filter((role) => role.juniors.length + role.seniors.length > 0);
  const [choice, tree] = [$("#focus"), $("#tree")];
  if (linked.length <= WHOLE_TREE) choice.append(new Option("All roles", ""));
  for (const role of linked) choice.append(new Option(role.name, role.rank));

  const box = (role, { x, y }, focus) => {
    const sizes = `${count(role.users.length, "member")}, ${count(role.own.length, "permission")}`;
    const made = element("button", { type: "button", title: role.name }, roleLabel(role), element("small", {}, sizes));
    Object.assign(made.style, { left: `${x}px`, top: `${y}px`, width: `${BOX.width}px`, height: `${BOX.height}px` });
    made.ariaCurrent = role === focus;
    made.onclick = () => {
      choice.value = role.rank;
      draw();
      $("[aria-current=true]", tree).focus();
    };
    return made;
  };
  function draw() {
    const focus = roles[choice.value];
    const corners = treeLayout(focus ? surroundings(focus) : new Set(linked));
    const boxes = [...corners].map(([role, corner]) => box(role, corner, focus));
    tree.replaceChildren(treeLines(corners, focus), ...boxes);
    tree.style.width = `${Math.max(...[...corners.values()].map(({ x }) => x)) + BOX.width}px`;
    tree.style.height = `${Math.max(...[...corners.values()].map(({ y }) => y)) + BOX.height}px`;
    const neighbours = focus
      ? ` ${focus.name} inherits from ${count(focus.juniors.length, "role")}, and is inherited by ${number(focus.seniors.length)}.`
      : "";
    $("#tree-caption").textContent =
      `These are ${number(corners.size)} of the ${count(linked.length, "role")} that inherit or are inherited, ` +
      `each with its own members and permissions.${neighbours}`;
  }
  choice.onchange = draw;
  draw();
}
