// A zip archive without compression, which is all that a workbook needs around its parts.

const ZIP = { entry: 0x04034b50, listing: 0x02014b50, end: 0x06054b50, version: 20, firstDate: 0x21 };

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

function crc32(bytes) {
  let value = ~0;
  for (const byte of bytes) value = CRC_TABLE[(value ^ byte) & 0xff] ^ (value >>> 8);
  return ~value >>> 0;
}

/** Numbers of two and of four bytes, the lowest byte first. */
const short = (value) => [value & 0xff, (value >>> 8) & 0xff];
const long = (value) => [...short(value), ...short(value >>> 16)];

/** The archive of an object's texts, under its keys as names, as pieces for a `Blob`. */
function zip(files) {
  const [pieces, listing] = [[], []];
  let offset = 0;
  for (const file of Object.entries(files)) {
    const [name, content] = file.map((text) => new TextEncoder().encode(text));
    const [flags, method, time, extraLength] = [0, 0, 0, 0];
    const facts = [
      [ZIP.version, flags, method, time, ZIP.firstDate].map(short),
      [crc32(content), content.length, content.length].map(long),
      [name.length, extraLength].map(short),
    ].flat(2);
    // A comment's length, a disk's number and the file's attributes.
    const unused = Array(10).fill(0);
    listing.push(...long(ZIP.listing), ...short(ZIP.version), ...facts, ...unused, ...long(offset), ...name);
    const header = Uint8Array.from([...long(ZIP.entry), ...facts, ...name]);
    pieces.push(header, content);
    offset += header.length + content.length;
  }
  const [disk, entries, commentLength] = [0, Object.keys(files).length, 0];
  const counts = [disk, disk, entries, entries].flatMap(short);
  const end = [...long(ZIP.end), ...counts, ...long(listing.length), ...long(offset), ...short(commentLength)];
  return [...pieces, Uint8Array.from(listing), Uint8Array.from(end)];
}
