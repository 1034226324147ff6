import type { Budget } from "../../../budget.ts";
import type { ByteSource } from "../../recording.ts";
import { NUMBER_TYPES, type NumberType } from "../binary/number-types.ts";
import { damaged, SMALLER_FILE } from "../faults.ts";
import { walkXml } from "../xml.ts";

/** What a stream says of itself. Its host, session and subject stay unread. */
export interface StreamHeader {
  name: string;
  /** Such as `EEG` or `Markers`. */
  content: string;
  channelCount: number;
  /** 0 for a stream with no steady rate. */
  nominalRate: number;
  /** Absent for strings. */
  type?: NumberType;
  /** For each channel that is described: its `label`, `type`, `unit`, `x`, `y` and `z`. */
  described: Map<string, string>[];
}

const { i1, i2, i4, i8, f4, f8 } = NUMBER_TYPES;
const TYPES = new Map<string | undefined, NumberType>(
  Object.entries({ int8: i1, int16: i2, int32: i4, int64: i8, float32: f4, double64: f8 }),
);

export async function readStreamHeader(xml: ByteSource, budget: Budget): Promise<StreamHeader> {
  budget.spend({ bytes: 20 * xml.size }, SMALLER_FILE);
  const fields = new Map<string, string>();
  const described = [new Map<string, string>()];
  const close = (name: string, text: string, path: readonly string[]): void => {
    const within = path.slice(1, -1).join("/");
    if (within === "") fields.set(name, text.trim());
    else if (within === "desc/channels" && name === "channel") described.push(new Map());
    else if (/^desc\/channels\/channel(?:\/location)?$/.test(within))
      described.at(-1)?.set(name.toLowerCase(), text.trim());
  };
  await walkXml(xml, { close }, budget);
  const format = fields.get("channel_format");
  const channelCount = Number(fields.get("channel_count"));
  // LSL writes the rate in the sender's locale.
  const nominalRate = Number(fields.get("nominal_srate")?.replace(",", "."));
  const hasRate = nominalRate === 0 || (nominalRate > 1e-9 && nominalRate < 1e9);
  if (!Number.isInteger(channelCount) || channelCount < 0 || !hasRate || !(format === "string" || TYPES.has(format)))
    throw damaged(xml, "a stream has no valid channel count, rate and format");
  const [name, content] = [fields.get("name") ?? "", fields.get("type") ?? ""];
  // Descriptions that do not match the channels one for one cannot be assigned to them.
  const fits = described.length - 1 === channelCount;
  return { name, content, channelCount, nominalRate, type: TYPES.get(format), described: fits ? described : [] };
}
