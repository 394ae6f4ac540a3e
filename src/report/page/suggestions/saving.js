// Saves the ticked suggestions as a table for `--changes`. Names are exact, and every one of them is text.

const SCHEMAS = "http://schemas.openxmlformats.org";
const SPREADSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
/** The width of each column of the workbook, in characters. */
const COLUMN_WIDTHS = [10, 28, 36, 12, 110];
/** The default style, and the Text format, under which a cell stays text when it is edited. */
const STYLES = [
  '<fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>',
  '<fills><fill><patternFill patternType="none"/></fill></fills><borders><border/></borders>',
  '<cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/><xf numFmtId="49" applyNumberFormat="1"/></cellXfs>',
  '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
].join("");

const exactName = (side, one) => data.exact[side.key][one] ?? side.names[one];

function approvedRows() {
  const cells = ({ action, user, permission, confidence, reason }) => [
    action,
    exactName(users, user),
    exactName(permissions, permission),
    confidence,
    reason,
  ];
  return [data.columns, ...approved().map(cells)];
}

/** Only for names that the program has found safe in CSV. */
function csv(table) {
  const field = (cell) => (/[",;\t\n]|^#/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return new Blob([table.map((row) => `${row.map(field).join(",")}\n`).join("")], { type: "text/csv" });
}

/** A workbook writes what XML cannot hold as `_x0007_`, and so also the `_` of a text that looks like that. */
function xmlText(text) {
  const code = (character) => character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return text
    .replace(/_(?=x[0-9a-fA-F]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]/g, (character) => `_x${code(character)}_`)
    .replace(/[&<>]/g, (character) => `&#x${code(character)};`);
}

function sheet(table) {
  const cell = (value, address) =>
    typeof value === "number"
      ? `<c r="${address}"><v>${value}</v></c>`
      : `<c r="${address}" s="1" t="inlineStr"><is><t xml:space="preserve">${xmlText(value)}</t></is></c>`;
  const row = (values, line) =>
    `<row r="${line}">${values.map((value, at) => cell(value, "ABCDE"[at] + line)).join("")}</row>`;
  const column = (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`;
  const body = table.map((values, at) => row(values, at + 1)).join("");
  return `<cols>${COLUMN_WIDTHS.map(column).join("")}</cols><sheetData>${body}</sheetData>`;
}

function workbook(table) {
  const xml = (tag, schema, content) =>
    `<?xml version="1.0" encoding="UTF-8"?>\n<${tag} xmlns="${SCHEMAS}/${schema}">${content}</${tag}>`;
  const part = (tag, content) => xml(tag, "spreadsheetml/2006/main", content);
  const relations = `${SCHEMAS}/officeDocument/2006/relationships`;
  const link = (kind, target) => `<Relationship Id="${kind}" Type="${relations}/${kind}" Target="${target}"/>`;
  const links = (content) => xml("Relationships", "package/2006/relationships", content);
  const type = (name, kind) =>
    `<Override PartName="/xl/${name}.xml" ContentType="${SPREADSHEET_TYPE}.${kind}+xml"/>`;
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    type("workbook", "sheet.main"),
    type("worksheets/sheet1", "worksheet"),
    type("styles", "styles"),
  ];
  const sheets = `<sheets><sheet xmlns:r="${relations}" name="changes" sheetId="1" r:id="worksheet"/></sheets>`;
  const files = {
    "[Content_Types].xml": xml("Types", "package/2006/content-types", types.join("")),
    "_rels/.rels": links(link("officeDocument", "xl/workbook.xml")),
    "xl/_rels/workbook.xml.rels": links(link("worksheet", "worksheets/sheet1.xml") + link("styles", "styles.xml")),
    "xl/workbook.xml": part("workbook", sheets),
    "xl/styles.xml": part("styleSheet", STYLES),
    "xl/worksheets/sheet1.xml": part("worksheet", sheet(table)),
  };
  return new Blob(zip(files), { type: `${SPREADSHEET_TYPE}.sheet` });
}

function startSaving() {
  const save = (download, format) => () =>
    element("a", { download, href: URL.createObjectURL(format(approvedRows())) }).click();
  $("#workbook").addEventListener("click", save("approved.xlsx", workbook));
  $("#csv")?.addEventListener("click", save("approved.csv", csv));
}
