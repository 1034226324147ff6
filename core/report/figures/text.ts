// Words in a figure. They may come from a file or a request, so they are only ever data or a literal title.
export const FONT_SIZE = 10;
/** For the names of many channels. */
export const SMALL_FONT = 7;

/** Text that XML can hold, on one line, of at most `most` characters. */
export function plain(text: string, most = 48): string {
  const characters = [...text.slice(0, 2 * most + 2).replace(/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/gu, " ")];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : characters.join("");
}

function letterWidth(letter: string): number {
  if (/[ .,:;'|!()[\]/ijlftrI-]/.test(letter)) return 0.32;
  if (/[mwMW%…]/.test(letter)) return 0.88;
  if (/[A-Z]/.test(letter)) return 0.7;
  return letter >= "\u2e80" ? 1 : 0.57;
}

/** In pixels, for Helvetica: there is no canvas to measure with. */
export function textWidth(text: string, size = FONT_SIZE): number {
  return size * [...text].reduce((total, letter) => total + letterWidth(letter), 0);
}

export function wrapped(text: string, width: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of plain(text, 600).split(/(?<!=) (?!=)/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

export function powerOfTen(exponent: number): string {
  return `10${String(exponent).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"["0123456789-".indexOf(digit)])}`;
}
