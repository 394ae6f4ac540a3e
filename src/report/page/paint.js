// Paints a grid of dots: as cells with names where those fit, and as a shaded image where they do not.

/** The canvas in CSS pixels, and its own pixels to each of those: sharpness in print against memory. */
const CANVAS = { width: 1000, height: 520, scale: 2 };
/** The sizes of a cell, from the smallest that a name fits beside to the largest that looks like a cell. */
const CELL = { least: 13, highest: 20, widest: 28 };
/** The most room for the names of permissions and of users, and the room for a title in their place. */
const MARGIN = { left: 220, top: 120, title: 22 };
/** The least size of a highlighted dot: easy to spot, against true to scale. */
const SPOT = 4;
/** A dot's opacity is its filled share to this power. Below 1, sparse regions stay visible. */
const SHADING = 0.6;
const MUTED_COLOUR = "#ccd2da";

const canvas = $("#matrix");
const pen = canvas.getContext("2d");
const font = `11.5px ${getComputedStyle(document.body).fontFamily}`;

const lineName = (side, line) =>
  side.names[line[0]] + (line.length > 1 ? ` +${number(line.length - 1)}` : "");

/** Where the grid lies on the canvas. */
function frame({ across, down }) {
  pen.font = font;
  if (down.length <= MOST_LINES && across.length <= MOST_LINES) {
    const longest = (side, lines) =>
      Math.max(...lines.map((line) => pen.measureText(lineName(side, line)).width));
    const left = Math.min(MARGIN.left, Math.ceil(longest(permissions, down)) + 10);
    const top = Math.min(MARGIN.top, Math.ceil(longest(users, across)) + 10);
    const width = Math.min(CANVAS.width - left, CELL.widest * across.length);
    const cellHeight = Math.max(CELL.least, Math.min(CELL.highest, Math.floor(CANVAS.height / down.length)));
    return { named: true, left, top, width, height: cellHeight * down.length };
  }
  const width = Math.min(CANVAS.width - MARGIN.title, CELL.widest * across.length);
  const height = Math.min(CANVAS.height, Math.max(MARGIN.left, CELL.highest * down.length));
  return { named: false, left: MARGIN.title, top: MARGIN.title, width, height };
}

/** The grid with one pixel for each dot. */
function bitmap({ shown, chosen, width, height, filled, first, cellsPerDot }) {
  const isMuted = (role) => (chosen ? role !== chosen : role?.rank >= shown);
  const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const palette = [...roles, null].map((role) => channels(isMuted(role) ? MUTED_COLOUR : colourOf(role)));
  const image = new ImageData(width, height);
  filled.forEach((cells, dot) => {
    if (cells === 0) return;
    image.data.set(palette[first[dot]], 4 * dot);
    image.data[4 * dot + 3] = 255 * (cells / Math.floor(cellsPerDot)) ** SHADING;
  });
  const small = element("canvas", { width, height });
  small.getContext("2d").putImageData(image, 0, 0);
  return small;
}

/** Paints the chosen role again, so that even a dot of one pixel stands out. */
function paintSpots(grid, box) {
  const [wide, high] = [box.width / grid.width, box.height / grid.height];
  pen.fillStyle = colourOf(grid.chosen);
  grid.first.forEach((rank, dot) => {
    if (rank !== grid.chosen.rank) return;
    const x = Math.min(wide * (dot % grid.width), box.width - SPOT);
    const y = Math.min(high * Math.floor(dot / grid.width), box.height - SPOT);
    pen.fillRect(box.left + x, box.top + y, Math.max(wide, SPOT), Math.max(high, SPOT));
  });
}

/** Writes text, level or upright. Text that exceeds its room loses its middle, as names often differ at the end. */
function write(text, x, y, { align, upright = false, room = Infinity }) {
  const letters = [...text];
  for (
    let kept = Math.min(letters.length, MARGIN.left) >> 1;
    kept > 0 && pen.measureText(text).width > room;
    kept--
  ) {
    text = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
  }
  pen.save();
  pen.translate(x, y);
  pen.rotate(upright ? -Math.PI / 2 : 0);
  Object.assign(pen, { textAlign: align, textBaseline: "middle", fillStyle: "#4a5565" });
  pen.fillText(text, 0, 0);
  pen.restore();
}

function paintNames({ across, down }, { left, top, width, height }) {
  const [wide, high] = [width / across.length, height / down.length];
  pen.fillStyle = "#fff";
  across.forEach((line, at) => {
    pen.fillRect(Math.round(left + (at + 1) * wide) - 1, top, 1.5, height);
    write(lineName(users, line), left + (at + 0.5) * wide, top - 7, {
      align: "left",
      upright: true,
      room: top - 8,
    });
  });
  down.forEach((line, at) => {
    pen.fillRect(left, top + (at + 1) * high - 1, width, 1.5);
    write(lineName(permissions, line), left - 8, top + (at + 0.5) * high, { align: "right", room: left - 9 });
  });
}

/** Paints the grid, and returns where it lies. */
function paint(grid) {
  const box = frame(grid);
  canvas.width = CANVAS.width * CANVAS.scale;
  canvas.height = (box.top + box.height) * CANVAS.scale;
  pen.scale(CANVAS.scale, CANVAS.scale);
  Object.assign(pen, { font, fillStyle: "#f3f5f7", imageSmoothingEnabled: false });
  pen.fillRect(box.left, box.top, box.width, box.height);
  pen.drawImage(bitmap(grid), box.left, box.top, box.width, box.height);
  if (box.named) {
    paintNames(grid, box);
    return box;
  }
  if (grid.chosen) paintSpots(grid, box);
  write(count(grid.across.flat().length, "user"), box.left, 9, { align: "left" });
  write(count(grid.down.flat().length, "permission"), 8, box.top, { align: "right", upright: true });
  return box;
}
