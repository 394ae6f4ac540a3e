// The suggestions by person and by permission.

/** The suggestions that a row shows until it is opened: the strongest few, against a short row. */
const PREVIEW_SUGGESTIONS = 4;

/** A suggestion in the row of one user or permission, so it names the `other` side. */
function suggestionItem(suggestion, other) {
  const { action, confidence, reason } = suggestion;
  const words = { revoke: ["Revoke", "Revoke from"], grant: ["Grant", "Grant to"] }[action];
  const verb = element("b", { className: action }, words[other === users ? 1 : 0]);
  const label = element(
    "label",
    {},
    checkbox([suggestion]),
    element("span", {}, verb, " ", nameOf(other, suggestion[other.noun])),
    element("span", { className: "number" }, confidence.toFixed(3)),
    element("small", {}, reason),
  );
  return element("li", {}, label);
}

/** A row's suggestions. Those that the search found come first. */
function suggestionList(list, other, found, whole) {
  const isFound = (suggestion) => found[other.key][suggestion[other.noun]];
  const ordered = [...list].sort((a, b) => isFound(b) - isFound(a));
  const item = (suggestion) => suggestionItem(suggestion, other);
  return foldingList("suggestions", ordered, item, whole ? Infinity : PREVIEW_SUGGESTIONS);
}

/** A row for each user, or each permission, in the order of their strongest suggestions. */
function startGroups(section, side) {
  const groups = new Map();
  for (const suggestion of suggestions) {
    const one = suggestion[side.noun];
    if (!groups.has(one)) groups.set(one, []);
    groups.get(one).push(suggestion);
  }
  startListing(section, {
    items: [...groups],
    noun: "row",
    matches: ([, list], found) =>
      list.some(({ user, permission }) => found.users[user] || found.permissions[permission]),
    cells: ([one, list], found, whole) => [
      element("th", { scope: "row" }, element("label", {}, checkbox(list), nameOf(side, one))),
      element("td", {}, suggestionList(list, side.other, found, whole)),
    ],
  });
}
