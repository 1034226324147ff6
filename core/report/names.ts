// What a reader is to call a request's signals and groups.
type Fields = Record<string, unknown>;

const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"];

/** A unit as it is printed: "uV" is "µV". */
export const unitText = (unit: string | undefined): string | undefined => unit?.replace(/^u(?=[A-Z])/, "µ");

function channelOf(signal: unknown): string | undefined {
  const name = typeof signal === "object" ? (signal as Fields | null)?.channel : signal;
  return typeof name === "string" ? name : undefined;
}

/** x and y, where every group has the same channel. */
export function signalNames(request: Fields): string[] {
  const groups = (request.groups as Fields[] | undefined) ?? [];
  const names = ["x", "y"].map((role) => {
    const own = new Set((groups.length > 0 ? groups : [{}]).map((group) => channelOf(group[role] ?? request[role])));
    return own.size === 1 ? [...own][0] : undefined;
  });
  const hasSites = (request.channels ?? request.pairs) !== undefined;
  return names[0] === undefined && !hasSites ? [] : names.filter((name) => name !== undefined);
}

/** Each group's label, or else whatever tells it from the others: its event, its recording or its channel. */
export function groupNames(request: Fields, labels: readonly (string | undefined)[]): string[] {
  const asked = labels.map((_, g) => (request.groups as Fields[] | undefined)?.[g] ?? {});
  const traits = [
    ({ epochs }: Fields): unknown => (epochs as Fields | undefined)?.event ?? (epochs as Fields | undefined)?.during,
    ({ recording }: Fields): unknown => recording,
    ({ x }: Fields): unknown => channelOf(x),
    ({ y }: Fields): unknown => channelOf(y),
  ];
  const telling = traits
    .map((trait) => asked.map((group) => [trait(group) ?? []].flat().join(" + ")))
    .find((names) => !names.includes("") && new Set(names).size === names.length);
  return labels.map((label, g) => {
    if (label === undefined)
      return telling?.[g] ?? (g < ORDINALS.length ? `the ${ORDINALS[g]} group` : `group ${g + 1}`);
    // A bare number says nothing without its column's name.
    return typeof request.groupBy === "string" && Number.isFinite(Number(label))
      ? `${request.groupBy} ${label}`
      : label;
  });
}
