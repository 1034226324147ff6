// BioSPPy's "Simple Text Format": comments such as `# Sampling Rate (Hz):= 1000.00` over bare columns.
import { filledWidth, isComment, splitterFor } from "../cells.ts";
import { findDelimiter } from "../delimiter.ts";
import { isNumber } from "../numbers.ts";
import { bare, type Dialect, type ExportedColumn, positive } from "./dialect.ts";

export const bioSppy: Dialect = ({ file, head, options }) => {
  const top = head.slice(0, 16);
  const setting = (key: string): string | undefined => {
    const text = top.find((line) => line.text.includes(`# ${key}:=`))?.text;
    return text && bare(text.slice(text.indexOf(":=") + 2));
  };
  const sampleRate = positive(setting("Sampling Rate (Hz)"));
  if (!sampleRate) return undefined;
  const last = top.findLast(({ text }) => text.includes(":="))?.line ?? 0;
  const row = head.find(({ text, line }) => line > last && !isComment(text));
  const delimiter = findDelimiter(file, head, options);
  const cells = (row && splitterFor(delimiter)(row.text)) ?? [];
  if (!cells.some(isNumber)) return undefined;
  const width = filledWidth(cells);
  const labels =
    setting("Labels")
      ?.split(/[\t,;]/)
      .map(bare) ?? [];
  const unit = setting("Units") ?? (setting("Resolution") && "counts");
  const columns = Array.from({ length: width }, (_, index): ExportedColumn => {
    const name = (labels.length === width && labels[index]) || String(index);
    return { index, name, aliases: [String(index)], unit, sampleRate };
  });
  return [{ delimiter, width, firstDataLine: last + 1, columns }];
};
