// Building blocks. Text enters the page only as text nodes, so no name can become markup.

/** The rows that a table shows at first, and adds at each request: an overview against scrolling. */
const PAGE_ROWS = 25;
/** The rows that are printed without being asked for: a whole policy against a ream of paper. */
const PRINTED_ROWS = 500;
/** Role colours, by rank. Neighbours differ in lightness as well as in hue. */
const COLOURS = [
  "#2b5c8a", "#e0a23c", "#3f8f7f", "#c8624f", "#8fb4d9", "#7a5b9a", "#a9bf6b", "#96603d", "#dd9db0", "#5fbccb",
  "#8f2f4f", "#d9c98a", "#2f5f3f", "#f0a988", "#5560c4", "#9ad3b8", "#b0529f", "#7d7a2e", "#bba6dc", "#66788c",
];
const DIRECT_COLOUR = "#11161d";

const $ = (selector, within = document) => within.querySelector(selector);
const number = (value) => value.toLocaleString("en");
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
const colourOf = (role) => (role ? COLOURS[role.rank % COLOURS.length] : DIRECT_COLOUR);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat(Infinity)) made.append(child);
  return made;
}

const button = (text, onclick, className = "") =>
  element("button", { type: "button", onclick, className }, text);
const nameOf = (side, one) => element("bdi", { className: "name" }, side.names[one]);

/** A role's name with its colour. `null` is a direct grant. */
function roleLabel(role) {
  const swatch = element("i", { className: "swatch" });
  swatch.style.background = colourOf(role);
  return element(
    "span",
    { className: "role" },
    swatch,
    role ? element("bdi", {}, role.name) : "direct grant",
  );
}

/** Fills a table a page at a time. `row(item, whole)` makes a row; on paper, its lists are whole. */
class Pages {
  constructor(within, row) {
    Object.assign(this, { body: $("tbody", within), paging: $(".paging", within), row, items: [], limit: 0 });
    addEventListener("beforeprint", () => this.draw(Math.max(this.limit, PRINTED_ROWS), true));
    addEventListener("afterprint", () => this.draw(this.limit, false));
  }

  show(items) {
    Object.assign(this, { items, limit: PAGE_ROWS });
    this.body.parentElement.hidden = items.length === 0;
    this.draw(this.limit, false);
  }

  draw(limit, whole) {
    this.body.replaceChildren();
    this.extend(limit, whole);
  }

  extend(limit, whole) {
    const total = this.items.length;
    for (const item of this.items.slice(this.body.rows.length, limit))
      this.body.append(this.row(item, whole));
    this.paging.replaceChildren();
    if (limit >= total) return;
    this.paging.append(`These are the first ${number(limit)} rows of ${number(total)}.`);
    if (limit + PAGE_ROWS < total)
      this.paging.append(button("Show more", () => this.grow(limit + PAGE_ROWS)));
    this.paging.append(button("Show all", () => this.grow(total)));
  }

  /** The keyboard goes on from the first new row. */
  grow(limit) {
    const first = this.limit;
    this.limit = limit;
    this.extend(limit, false);
    Object.assign(this.body.rows[first], { tabIndex: -1 }).focus({ preventScroll: true });
  }
}
