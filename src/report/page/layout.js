// Orders the access matrix so that roles show as blocks, and reduces it to the dots of a picture.

/** The longest axis that has a line for each name. On a longer one, look-alikes would crowd out the rest. */
const MOST_LINES = 60;

/** Gives n look-alikes about √n lines, so that a large group still looks large. */
function spread(group) {
  const size = Math.ceil(Math.sqrt(group.length));
  return Array.from({ length: Math.ceil(group.length / size) }, (_, at) =>
    group.slice(at * size, (at + 1) * size),
  );
}

/**
 * One side as the lines of the picture: the members of the first role, then the remaining ones of the second,
 * and so on. Inside a role the order is a Gray code of the later roles, which joins their pieces where it can.
 * A line lists the names that share it, and `place` is each name's line.
 */
function axis(side) {
  const exceptions = side.direct.map((list, one) => [...list, ...side.holes[one]].sort().join());
  const compare = (a, b) => {
    const [ours, theirs] = [side.roles[a], side.roles[b]];
    let shared = 0;
    while (shared < ours.length && ours[shared] === theirs[shared]) shared++;
    const rank = (list) => list[shared]?.rank ?? roles.length;
    const order = rank(ours) - rank(theirs);
    return (shared % 2 ? -order : order) || (exceptions[a] > exceptions[b]) - (exceptions[a] < exceptions[b]);
  };
  const used = [...side.names.keys()].filter((one) => side.roles[one].length + side.direct[one].length > 0);
  const groups = [];
  for (const one of inNameOrder(side, used).sort(compare)) {
    const last = groups.at(-1);
    if (used.length > MOST_LINES && last && compare(last[0], one) === 0) last.push(one);
    else groups.push([one]);
  }
  const lines = groups.length > MOST_LINES ? groups.flatMap(spread) : groups;
  const place = new Int32Array(side.names.length);
  lines.forEach((line, at) => line.forEach((one) => (place[one] = at)));
  return { side, lines, place };
}

const columns = axis(users);
const rows = axis(permissions);

/** The lines of an axis that belong to the first `shown` roles. They stand at its start. */
function linesOf({ side, lines }, shown) {
  return shown >= roles.length ? lines : lines.filter(([one]) => side.roles[one][0]?.rank < shown);
}

/**
 * The corner of the matrix that holds the first `shown` roles, on a grid of at most `most` dots. A dot has
 * the number of its filled cells and their first role, which is `roles.length` for a direct grant. The
 * `chosen` role comes before all others.
 */
function dots(shown, chosen, most) {
  const [across, down] = [linesOf(columns, shown), linesOf(rows, shown)];
  const [width, height] = [Math.min(across.length, most.width), Math.min(down.length, most.height)];
  const filled = new Uint32Array(width * height);
  const first = new Int32Array(width * height).fill(roles.length);
  const lastColumn = new Int32Array(down.length).fill(-1);
  across.forEach(([user], column) => {
    const x = Math.floor((column * width) / across.length);
    const mark = (list, rank) => {
      for (const permission of list) {
        const row = rows.place[permission];
        if (row >= down.length) continue;
        const dot = Math.floor((row * height) / down.length) * width + x;
        if (lastColumn[row] !== column) filled[dot]++;
        lastColumn[row] = column;
        if (rank === chosen?.rank || (first[dot] !== chosen?.rank && rank < first[dot])) first[dot] = rank;
      }
    };
    for (const role of users.roles[user]) mark(role.permissions, role.rank);
    mark(users.direct[user], roles.length);
  });
  const cellsPerDot = (across.length * down.length) / (width * height);
  return { shown, chosen, across, down, width, height, filled, first, cellsPerDot };
}
