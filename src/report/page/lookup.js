// Says through which roles a user holds a permission, what a user holds, or who holds a permission.

/** The most names that a field suggests. */
const SUGGESTIONS = 20;

/** The one that has this name, or failing that the only one that differs just in case or accents, or -1. */
function identify(side, text) {
  const exact = [text, text.trim()].map((name) => side.names.indexOf(name)).find((one) => one >= 0);
  const loose = folded(text.trim());
  const first = side.folded.indexOf(loose);
  return exact ?? (first === side.folded.lastIndexOf(loose) ? first : -1);
}

function suggest(side, text) {
  const wanted = folded(text.trim());
  const names = side.names.filter((_, one) => side.folded[one].includes(wanted)).slice(0, SUGGESTIONS);
  $(`#${side.noun}-names`).replaceChildren(...names.map((name) => new Option("", name)));
}

/** The ways in which some roles give a permission. `null` is a direct grant. */
function joined(sources, permission) {
  const way = (role) => (role?.own ? pathTo(role, permission) : [role]);
  const labels = (role) => way(role).map((step, at) => [at ? " → " : "", roleLabel(step)]);
  return sources.map((role, at) => [at ? " and " : "", labels(role)]);
}

function verdict(user, permission) {
  const sources = holdings(users, user).get(permission);
  const [who, what] = [nameOf(users, user), nameOf(permissions, permission)];
  if (!sources) return ["No. ", who, " does not hold ", what, "."];
  return ["Yes. ", who, " holds ", what, sources[0] ? " through " : " as a ", joined(sources, permission), "."];
}

/** One name's holdings, as a sentence and the rows of a table. */
function overview(side, one) {
  const found = holdings(side, one);
  const verb = side === users ? " holds " : " is held by ";
  const entry = (other) => [side.other, other, found.get(other), side === users ? other : one];
  const entries = inNameOrder(side.other, found.keys()).map(entry);
  $("#holdings th").textContent = side === users ? "Permission" : "User";
  return { sentence: [nameOf(side, one), verb, count(found.size, side.other.noun), "."], entries };
}

function reply(asked) {
  const unknown = asked.find(({ one }) => one < 0);
  if (unknown) return { sentence: [`No ${unknown.side.noun} has exactly this name.`] };
  if (asked.length === 2) return { sentence: verdict(asked[0].one, asked[1].one) };
  return asked.length === 1 ? overview(asked[0].side, asked[0].one) : { sentence: [] };
}

function startLookup() {
  const row = ([side, one, sources, permission]) =>
    element("tr", {}, element("td", {}, nameOf(side, one)), element("td", {}, joined(sources, permission)));
  const pages = new Pages($("#holdings"), row);
  const fields = [users, permissions].map((side) => ({ side, input: $(`#${side.noun}`) }));
  const update = () => {
    const filled = fields.filter(({ input }) => input.value.trim());
    const { sentence, entries = [] } = reply(
      filled.map(({ side, input }) => ({ side, one: identify(side, input.value) })),
    );
    $("#reply").replaceChildren(...sentence.flat(Infinity));
    $("#lookup").classList.toggle("idle", filled.length === 0);
    pages.show(entries);
  };
  for (const { side, input } of fields) {
    input.onfocus = () => suggest(side, input.value);
    input.oninput = () => {
      suggest(side, input.value);
      update();
    };
  }
  update();
}
