import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Recording } from "../../recording.ts";
import { storedRecording } from "../binary/stored-channels.ts";
import { baseName, cutShort, damaged, unreadable } from "../faults.ts";
import { readAnnotations } from "./annotations.ts";
import { readEpochs } from "./epochs.ts";
import { readInfo } from "./info.ts";
import { readRaw } from "./raw.ts";
import { Fif } from "./tags.ts";

const BLOCK = { raw: 102, evoked: 104, continuous: 112, link: 118, shielded: 119, projector: 314, epochs: 373 };
const TAG = { linkRole: 115, linkName: 118, projectorActive: 3560 };
const NEXT_FILE = 2;

/** What MNE would do with this file, and specstat does not. */
async function stepsLeftOut(fif: Fif): Promise<Warning[]> {
  const name = quoted(fif.file.name);
  const warnings: Warning[] = [];
  let waiting = 0;
  for (const block of fif.blocks) {
    if (block.kind === BLOCK.projector && !(await fif.number(block, TAG.projectorActive))) waiting++;
    if (block.kind !== BLOCK.link || (await fif.number(block, TAG.linkRole)) !== NEXT_FILE) continue;
    const next = quoted(baseName(await fif.text(block, TAG.linkName)));
    const message = `${name} is part of a split recording, which goes on in ${next}. Each part is a recording of its own; analyse them all.`;
    warnings.push({ code: "unread-data", message });
  }
  if (waiting > 0) {
    const message = `${name} holds ${waiting} projectors, such as SSP or an average reference, that have not been applied, and specstat does not apply them. To use them, call apply_proj() in MNE and save it again.`;
    warnings.push({ code: "unprocessed-data", message });
  }
  if (fif.block(BLOCK.shielded)) {
    const message = `${name} was recorded with active shielding, which distorts MEG channels. Run it through MaxFilter or maxwell_filter first.`;
    warnings.push({ code: "unprocessed-data", message });
  }
  return warnings;
}

/** Raw data or epochs, from MNE or from a Neuromag system. */
export async function openFif(file: ByteSource, budget: Budget): Promise<Recording> {
  const fif = await Fif.open(file, budget);
  const block = fif.block(BLOCK.raw, BLOCK.continuous, BLOCK.shielded, BLOCK.epochs);
  if (!block) {
    if (fif.blocks.length === 0 || fif.blocks.some(({ closed }) => !closed))
      throw damaged(file, "it ends before its samples begin");
    const holds = fif.block(BLOCK.evoked) ? "averages, which have no epochs to test" : "no signals";
    throw unreadable(file, `is a FIF file that holds ${holds}. Send the raw data or the epochs.`);
  }
  const info = await readInfo(fif, budget);
  const annotations = await readAnnotations(fif, info.sampleRate, budget);
  const { stored, ...timeline } =
    block.kind === BLOCK.epochs
      ? await readEpochs(fif, block, info, annotations, budget)
      : await readRaw(fif, block, info, annotations);
  const warnings = await stepsLeftOut(fif);
  if (!block.closed) warnings.unshift(cutShort(file, `${stored[0].channel.samples} whole samples`));
  return storedRecording(file, stored, { format: "fif", rateFrom: "header", warnings, ...timeline });
}
