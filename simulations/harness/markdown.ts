export const percent = (rate: number | null | undefined): string =>
  typeof rate === "number" ? (100 * rate).toFixed(1) : "";

const row = (cells: readonly (string | number)[]): string => `| ${cells.join(" | ")} |`;

export const table = (head: string[], rows: (string | number)[][]): string =>
  [head, head.map(() => "---"), ...rows].map(row).join("\n");
