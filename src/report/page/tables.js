// Tables, and that of the roles: searched, sorted, and drawn a page at a time.

/** The names that a cell shows until it is opened: enough to recognise a role, against a short row. */
const PREVIEW_NAMES = 12;

/** What a search finds: for each side, whether each name has the text. */
function search(text) {
  const wanted = folded(text.trim());
  const hits = (side) => side.folded.map((name) => wanted !== "" && name.includes(wanted));
  return { text: text.trim(), wanted, users: hits(users), permissions: hits(permissions) };
}

/** A list with an `item` for each entry. Past the first `preview`, they wait behind a button. */
function foldingList(className, ordered, item, preview) {
  const made = element("ul", { className });
  if (ordered.length <= preview + 1) {
    for (const one of ordered) made.append(item(one));
    return made;
  }
  let open = true;
  const toggle = button("", flip, "more");
  const last = made.appendChild(element("li", {}, toggle));
  function flip() {
    open = !open;
    while (made.firstChild !== last) made.firstChild.remove();
    for (const one of open ? ordered : ordered.slice(0, preview)) last.before(item(one));
    toggle.textContent = open ? "Show fewer" : `${number(ordered.length - preview)} more`;
    toggle.ariaExpanded = open;
  }
  flip();
  return made;
}

/** A list of names. Those that the search found come first, and are marked. */
function nameList(side, list, found, whole) {
  const hits = found[side.key];
  const ordered = inNameOrder(side, list).sort((a, b) => hits[b] - hits[a]);
  const item = (one) =>
    element("li", {}, hits[one] ? element("mark", {}, nameOf(side, one)) : nameOf(side, one));
  return foldingList("names", ordered, item, whole ? Infinity : PREVIEW_NAMES);
}

/** Connects a section's search field to its table, and returns what redraws it after `items` is reordered. */
function startListing(section, { items, noun, matches, cells }) {
  const field = $("input", section);
  let found;
  const pages = new Pages(section, (item, whole) => element("tr", {}, cells(item, found, whole)));
  field.oninput = () => {
    found = search(field.value);
    const kept = found.wanted ? items.filter((item) => matches(item, found)) : items;
    const all = count(items.length, noun);
    $(".tally", section).textContent = found.wanted
      ? `“${found.text}” is in ${number(kept.length)} of ${all}.`
      : "";
    pages.show(kept);
  };
  field.oninput();
  return field.oninput;
}

/** A role's own users or permissions. */
const ownLinks = (role, key) => (key === "permissions" && role.own) || role[key];

function roleCells(role, found, whole) {
  const list = (side) => {
    const size = element("b", {}, number(ownLinks(role, side.key).length));
    return element(
      "td",
      {},
      element("div", { className: "counted" }, size, nameList(side, ownLinks(role, side.key), found, whole)),
    );
  };
  const juniors = role.juniors.map((junior) => junior.name).join(", ");
  const remarks = [
    ...role.traits,
    role.fit,
    role.given && "Given role",
    juniors && `Inherits from ${juniors}`,
    role.seniors.length > 0 && `Inherited by ${count(role.seniors.length, "role")}`,
  ].filter(Boolean);
  const remark = (text) => element("small", {}, element("bdi", {}, text));
  const name = element("th", { scope: "row" }, roleLabel(role), remarks.map(remark));
  return [element("td", { className: "rank" }, number(role.rank + 1)), name, list(users), list(permissions)];
}

/** Fills the table of roles, and returns what redraws it. */
function startRoles(section, items) {
  const redraw = startListing(section, {
    items,
    noun: "role",
    cells: roleCells,
    matches: (role, found) =>
      [role.name, ...role.traits].some((text) => folded(text).includes(found.wanted)) ||
      ["users", "permissions"].some((key) => ownLinks(role, key).some((one) => found[key][one])),
  });
  const bySize = (key) => ({ first: "descending", compare: (a, b) => ownLinks(a, key).length - ownLinks(b, key).length });
  const orders = {
    rank: { first: "ascending", compare: (a, b) => a.rank - b.rank },
    name: { first: "ascending", compare: (a, b) => byName(a.name, b.name) },
    users: bySize("users"),
    permissions: bySize("permissions"),
  };
  let sorted = $("th.rank", section);
  sorted.ariaSort = "ascending";
  for (const control of section.querySelectorAll("[data-sort]")) {
    control.onclick = () => {
      const { first, compare } = orders[control.dataset.sort];
      const heading = control.parentElement;
      const direction = { ascending: "descending", descending: "ascending" }[heading.ariaSort] ?? first;
      sorted.ariaSort = null;
      sorted = Object.assign(heading, { ariaSort: direction });
      items.sort((a, b) => (direction === "ascending" ? compare(a, b) : compare(b, a)) || a.rank - b.rank);
      redraw();
    };
  }
  return redraw;
}
