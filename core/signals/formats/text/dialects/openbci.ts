/** The rate in a line such as `%Sample Rate = 250 Hz`. */
export function statedRate(preamble: readonly string[]): number | undefined {
  for (const line of preamble) {
    const match =
      /^\W*sampl(?:e|ing)[ _]?(?:rate|frequency)[\s=:,;]+(?![1-9]\d{0,2}\.\d{3}\b)(\d{1,9}(?:\.\d+)?) ?(k?)Hz\b/i.exec(
        line.slice(0, 200),
      );
    if (match && Number(match[1]) > 0) return Number(match[1]) * (match[2] ? 1000 : 1);
  }
  return undefined;
}

/** OpenBCI stamps samples as they reach the computer, in bursts. Its first column, a counter, shows losses exactly. */
export function isOpenBci(preamble: readonly string[]): boolean {
  return preamble.some((line) => /^"?%OpenBCI/i.test(line));
}
