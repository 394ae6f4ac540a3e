// Marks the stray and the missing grants in the picture.

/** The least size of a cell in which a mark has a shape. */
const SHAPED_CELL = 7;
/** A stray grant is enlarged to be seen. A hole is not, and lets its role show, or a few would hide their block. */
const STRAY_MARK = { colour: "#c4161c", least: 2, shape: cross };
const HOLE_MARK = { colour: "#ffffffd0", least: 0, shape: ring };

const markLabel = (className, text) =>
  element("span", { className: "role" }, element("i", { className: `swatch ${className}` }), text);
const strayLabel = () => markLabel("stray", "stray grant");
const holeLabel = () => markLabel("hole", "missing grant");

/** The dots of a grid that have one of each user's `lists` of permissions. */
function markedDots({ across, down, width, height }, lists) {
  const marked = new Set();
  across.forEach(([user], column) => {
    const x = Math.floor((column * width) / across.length);
    for (const permission of lists[user]) {
      const row = rows.place[permission];
      if (row < down.length) marked.add(Math.floor((row * height) / down.length) * width + x);
    }
  });
  return marked;
}

/** Paints a mark on each of some dots. Where there is room, `shape` draws in it around its centre. */
function paintMarks(grid, box, marked, { colour, least, shape }) {
  const cell = { width: box.width / grid.width, height: box.height / grid.height };
  const gap = box.named ? 1 : 0;
  const [wide, high] = [cell.width, cell.height].map((size) => Math.max(size - gap, least));
  for (const dot of marked) {
    const x = box.left + cell.width * (dot % grid.width);
    const y = box.top + cell.height * Math.floor(dot / grid.width);
    pen.fillStyle = colour;
    pen.fillRect(x, y, wide, high);
    if (Math.min(wide, high) < SHAPED_CELL) continue;
    pen.beginPath();
    shape(x + wide / 2, y + high / 2, Math.min(wide, high) / 4);
    pen.stroke();
  }
}

function cross(x, y, radius) {
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 1.75 });
  for (const slope of [radius, -radius]) {
    pen.moveTo(x - radius, y - slope);
    pen.lineTo(x + radius, y + slope);
  }
}

function ring(x, y, radius) {
  Object.assign(pen, { strokeStyle: DIRECT_COLOUR, lineWidth: 1.75 });
  pen.arc(x, y, 1.3 * radius, 0, 2 * Math.PI);
}

/** What `startPicture` needs to show both kinds. */
function straysAndHoles() {
  let holes, strays;
  return {
    key: [strayLabel(), holeLabel()],
    paint(grid, box) {
      [holes, strays] = [markedDots(grid, users.holes), markedDots(grid, users.direct)];
      paintMarks(grid, box, holes, HOLE_MARK);
      if (!grid.chosen) paintMarks(grid, box, strays, STRAY_MARK);
    },
    label(grid, dot) {
      if (strays.has(dot)) return strayLabel();
      return holes.has(dot) ? holeLabel() : roleLabel(roles[grid.first[dot]]);
    },
  };
}
