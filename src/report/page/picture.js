// The picture's controls, its caption, and the tip that names what lies under the pointer.

/** The numbers of first roles to zoom to. */
const ZOOMS = [10, 20, 100, 500];
/** With more roles than `above`, blocks shrink to specks, so the picture opens zoomed `to` fewer. */
const OPENING_ZOOM = { above: 500, to: 20 };

function describe({ shown, chosen, across, down, cellsPerDot }, exceptions) {
  const coloured = roles.slice(0, Math.min(shown, COLOURS.length));
  const keyed = chosen ? [roleLabel(chosen)] : [...coloured.map(roleLabel), ...exceptions.key];
  $("#key").replaceChildren(...keyed.map((label) => element("li", {}, label)));
  const isShared = (lines) => lines.some((line) => line.length > 1);
  const size =
    chosen && `${count(chosen.users.length, "user")} ${count(chosen.permissions.length, "permission")}`;
  const sentences = [
    chosen && `This role gives ${size}.`,
    shown < roles.length &&
      `These are the members and permissions of the first ${shown} roles; later roles are grey.`,
    !chosen && shown > COLOURS.length && "Further roles use these colours again.",
    (isShared(across) || isShared(down)) &&
      "Users or permissions that are alike share a line, so blocks are not to scale.",
    cellsPerDot > 1 && "A dot stands for several cells, and is paler where fewer of them are filled.",
  ];
  $("#caption").textContent = sentences.filter(Boolean).join(" ");
}

function point(event, grid, box, exceptions) {
  const bounds = canvas.getBoundingClientRect();
  const zoom = CANVAS.width / bounds.width;
  const x = Math.floor((((event.clientX - bounds.left) * zoom - box.left) / box.width) * grid.width);
  const y = Math.floor((((event.clientY - bounds.top) * zoom - box.top) / box.height) * grid.height);
  const tip = $("#tip");
  tip.hidden = x < 0 || x >= grid.width || !grid.filled[y * grid.width + x];
  if (tip.hidden) return;
  const lines =
    grid.cellsPerDot > 1 ? [] : [lineName(users, grid.across[x]), lineName(permissions, grid.down[y])];
  const names = lines.map((name) => element("div", {}, element("bdi", {}, name)));
  tip.replaceChildren(exceptions.label(grid, y * grid.width + x), ...names);
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 24)}px`;
  tip.style.top = `${event.clientY + 16}px`;
}

/**
 * `exceptions` is how a page shows what is no part of a role: the `key` has its entries for the legend, `paint`
 * draws over the blocks, and `label` names what a dot is.
 */
function startPicture(exceptions) {
  const [zoom, highlight] = [$("#zoom"), $("#highlight")];
  zoom.append(new Option("All roles", roles.length));
  for (const shown of ZOOMS)
    if (2 * shown <= roles.length) zoom.append(new Option(`The first ${shown} roles`, shown));
  zoom.parentElement.hidden = zoom.length === 1;
  if (roles.length > OPENING_ZOOM.above) zoom.value = OPENING_ZOOM.to;
  highlight.append(new Option("No role", ""));
  for (const role of roles) highlight.append(new Option(role.name, role.rank));

  const show = () => {
    const grid = dots(Number(zoom.value), roles[highlight.value], CANVAS);
    if (grid.filled.length === 0) return;
    const box = paint(grid);
    exceptions.paint(grid, box);
    describe(grid, exceptions);
    canvas.onpointermove = (event) => point(event, grid, box, exceptions);
  };
  const isOutside = () => highlight.value !== "" && Number(highlight.value) >= Number(zoom.value);
  zoom.onchange = () => {
    if (isOutside()) highlight.value = "";
    show();
  };
  highlight.onchange = () => {
    if (isOutside()) zoom.value = roles.length;
    show();
  };
  canvas.onpointerleave = () => ($("#tip").hidden = true);
  show();
}
