import { zipSync } from "fflate";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** A cell with this XML after its reference, such as ` t="e"><v>#N/A</v>`. */
export const raw = (xml) => ({ xml });
/** A number of days, shown as `mm:ss.000`. */
export const days = (value) => raw(` s="1"><v>${value}</v>`);

/** `sheets` maps names to rows of numbers and strings; null leaves a cell out. A name in brackets is hidden. */
export function writeXlsx(sheets, { level = 6 } = {}) {
  const strings = [];
  const cell = (value, column, row) => {
    if (value === null) return "";
    const shared = typeof value === "string" && ` t="s"><v>${strings.push(value) - 1}</v>`;
    return `<c r="${String.fromCharCode(65 + column)}${row}"${shared || value.xml || `><v>${value}</v>`}</c>`;
  };
  const rowOf = (cells, i) => `<row r="${i + 1}">${cells.map((value, k) => cell(value, k, i + 1)).join("")}</row>`;
  const names = Object.keys(sheets);
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const listed = (name, i) => `<sheet name="${name}" ${name[0] === "(" ? 'state="hidden" ' : ""}r:id="r${i}"/>`;
  const files = {
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/${i}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowOf).join("")}</sheetData></worksheet>`,
      ]),
    ),
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONS}"><sheets>${names.map(listed).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${[
      ...names.map((_, i) => relation(`r${i}`, "worksheet", `worksheets/${i}.xml`)),
      relation("s", "sharedStrings", "/xl/sharedStrings.xml"),
      relation("t", "styles", "styles.xml"),
    ].join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
    "xl/styles.xml":
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="mm:ss.000"/><numFmt numFmtId="165" formatCode="[Red]0.0 &quot;s&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>',
  };
  const members = Object.entries(files).map(([name, xml]) => [name, Buffer.from(xml)]);
  return zipSync(Object.fromEntries(members), { level, mtime: "2000-01-02" });
}
