import { SpecstatError } from "../../errors.ts";
import type { Input } from "../input.ts";
import { asList } from "../schema/fields.ts";
import type { DatasetRequest, EpochsRequest, GroupRequest } from "../schema/request.ts";
import type { SignalRequest } from "../schema/signal.ts";

export interface NamedSignal {
  role: "x" | "y" | "given";
  /** Where in the request it was set. */
  field: string;
  request: SignalRequest;
  /** For a channel: the unit to give its samples in. */
  unit?: string;
}

/** One run of one group, with what it inherits filled in. */
export interface GroupPlan {
  /** Which group it is of. A group has several runs if it lists several recordings. */
  group: number;
  label: string | undefined;
  /** x, or each channel in its place; then y; then each of `given`. */
  signals: NamedSignal[];
  recording: string | undefined;
  sampleRate: number | undefined;
  epochs: EpochsRequest;
  /** The path of a field, or of a field of `epochs`, in this group if it is set there and otherwise at the top. */
  path(field: keyof GroupRequest, inner?: keyof EpochsRequest): string;
}

export const hasChannels = ({ channels, pairs }: DatasetRequest): boolean => (channels ?? pairs) !== undefined;

function inherit(top: DatasetRequest, own: GroupRequest, group: number, prefix: string, input: Input): GroupPlan[] {
  const path: GroupPlan["path"] = (field, inner) => {
    const isOwn = (inner ? own.epochs?.[inner] : own[field]) !== undefined;
    return `${isOwn ? prefix : ""}${field}${inner ? `.${inner}` : ""}`;
  };
  const signals: NamedSignal[] = input.signals.flatMap((role) => {
    const request = own[role] ?? top[role];
    if (role === "y" && top.pairs && request !== undefined) {
      const detail = `Each pair in turn is x and y, so leave "${path(role)}" out. To compare every channel with one y, leave pairs out.`;
      throw new SpecstatError("invalid-request", path(role), detail);
    }
    if (request !== undefined) return { role, field: path(role), request };
    if (role === "x" ? hasChannels(top) : top.pairs) return [];
    const where = prefix ? "in this group or at the top of the request" : "in the request";
    const detail = `This method needs the signal "${role}". Set it ${where}, as epochs × samples or a channel's name.`;
    const many = role === "x" ? ' For several, set "channels".' : ' For channels with one another, set "pairs".';
    throw new SpecstatError("invalid-request", prefix + role, detail + many);
  });
  for (const [i, request] of asList<SignalRequest>(own.given ?? top.given).entries()) {
    signals.push({ role: "given", field: `${path("given")}.${i}`, request });
  }
  const recordings = asList(own.recording ?? top.recording);
  return (recordings.length > 0 ? recordings : [undefined]).map((recording) => ({
    group,
    label: own.label === undefined ? undefined : String(own.label),
    signals,
    recording,
    sampleRate: own.sampleRate ?? top.sampleRate,
    epochs: { ...top.epochs, ...own.epochs },
    path,
  }));
}

/** The runs of the groups that the request lists, or of the request itself as the only one. */
export function planGroups(request: DatasetRequest, input: Input): GroupPlan[] {
  if (!request.groups?.length) return inherit(request, {}, 0, "", input);
  return request.groups.flatMap((group, i) => inherit(request, group, i, `groups.${i}.`, input));
}

export function checkGroupCount(count: number, { groups: [least, most] }: Input, field: string): void {
  if (count >= least && count <= most) return;
  const wanted = least === most ? `${least}` : `${least} to ${most}`;
  const fix =
    field === "groupBy"
      ? 'Pick them by label, as in groups: [{"label": "a"}, {"label": "b"}].'
      : 'List them in "groups".';
  throw new SpecstatError(
    "invalid-request",
    field,
    `This method takes ${wanted} groups, and the request has ${count}. ${fix}`,
  );
}
