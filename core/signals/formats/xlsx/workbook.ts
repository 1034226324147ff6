// The parts of a workbook that its sheets lean on (ECMA-376, part 1, §18). Its author and its other properties stay unread.
import type { Budget } from "../../../budget.ts";
import type { ByteSource } from "../../recording.ts";
import type { Archive } from "../binary/zip.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";
import { walkXml, type XmlVisitor } from "../xml.ts";

export interface Sheet {
  name: string;
  hidden: boolean;
  open(): Promise<ByteSource>;
}

export interface Workbook {
  sheets: Sheet[];
  strings: string[];
  /** For each style, whether it shows a number of days as a date or a time. */
  isTimeStyle: boolean[];
  /** The day that dates count from, in days after 1970 began. */
  epochDay: number;
}

export const WORKBOOK = "xl/workbook.xml";
const EPOCH_DAY = { 1900: -25569, 1904: -24107 };

const isBuiltInTime = (id: number): boolean => (id >= 14 && id <= 22) || (id >= 45 && id <= 47);
/** Quoted text, escaped letters, colours and conditions are no part of the pattern; `[h]` is. */
const isTimePattern = (code: string): boolean =>
  /[dyhs]|m.*:|:m/i.test(code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, ""));

/** The text of a string, which may come in runs of different fonts and with a guide to its sound. */
export const isStringText = (name: string, path: readonly string[]): boolean => name === "t" && !path.includes("rPh");

export async function readWorkbook(file: ByteSource, archive: Archive, budget: Budget): Promise<Workbook> {
  const walk = async (path: string | undefined, visitor: XmlVisitor): Promise<void> => {
    const open = archive.get(path ?? "");
    if (open) await walkXml(await open(), visitor, budget);
  };
  const keep = (text = ""): string => {
    budget.spend({ bytes: OBJECT_BYTES / 4 + 2 * text.length }, SMALLER_FILE);
    // A copy, because a slice of a string keeps all the text around it alive.
    return [...text].join("");
  };
  const [paths, roles] = [new Map<string | undefined, string>(), new Map<string, string>()];
  await walk("xl/_rels/workbook.xml.rels", {
    open(_, { Id, Type = "", Target = "" }) {
      const path = keep(Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`);
      const role = Type.slice(Type.lastIndexOf("/") + 1);
      roles.set(role, path);
      if (role === "worksheet") paths.set(Id, path);
    },
  });

  const workbook: Workbook = { sheets: [], strings: [], isTimeStyle: [], epochDay: EPOCH_DAY[1900] };
  await walk(WORKBOOK, {
    open(element, attributes) {
      const { name, state = "visible", date1904 } = attributes;
      if (date1904 === "1" || date1904 === "true") workbook.epochDay = EPOCH_DAY[1904];
      const path = paths.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]);
      if (element !== "sheet" || !path) return;
      const open = archive.get(path);
      if (!open) throw damaged(file, "one of its sheets is missing");
      workbook.sheets.push({ name: keep(name), hidden: state !== "visible", open });
    },
  });

  let runs = "";
  await walk(roles.get("sharedStrings"), {
    close(name, text, path) {
      if (isStringText(name, path)) runs += keep(text);
      if (name !== "si") return;
      workbook.strings.push(keep(runs));
      runs = "";
    },
  });

  const patterns = new Map<string | undefined, string>();
  let list = "";
  await walk(roles.get("styles"), {
    open(name, { numFmtId, formatCode }) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(name)) list = name;
      if (name === "numFmt" && list === "numFmts") patterns.set(numFmtId, keep(formatCode?.slice(0, 255)));
      if (name !== "xf" || list !== "cellXfs") return;
      const pattern = patterns.get(numFmtId);
      budget.spend({ bytes: 8 }, SMALLER_FILE);
      workbook.isTimeStyle.push(pattern === undefined ? isBuiltInTime(Number(numFmtId)) : isTimePattern(pattern));
    },
  });
  return workbook;
}
