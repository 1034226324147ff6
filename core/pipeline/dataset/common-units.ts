// Channels in µV and in mV are compared in one of the two.
import { findChannel } from "../../signals/channels.ts";
import { unitFactor } from "../../signals/units.ts";
import { asChannel } from "../schema/signal.ts";
import type { GroupPlan, NamedSignal } from "./groups.ts";
import type { FindRecording } from "./recordings.ts";

/** Gives each channel the unit of the first in its role, in any group or run, that measures the same thing. */
export function inCommonUnits(plans: readonly GroupPlan[], find: FindRecording): GroupPlan[] {
  const firsts: Record<NamedSignal["role"], string[]> = { x: [], y: [], given: [] };
  const converted = (signal: NamedSignal, plan: GroupPlan): NamedSignal => {
    const asked = asChannel(signal.request);
    if (!asked) return signal;
    const { recording } = find(asked.recording ?? plan.recording, signal.field);
    const { unit } = recording.channels[findChannel(recording, String(asked.channel), signal.field)];
    if (unit === null) return signal;
    const first = firsts[signal.role].find((other) => unitFactor(unit, other));
    if (!first) firsts[signal.role].push(unit);
    return { ...signal, unit: first ?? unit };
  };
  return plans.map((plan) => ({ ...plan, signals: plan.signals.map((signal) => converted(signal, plan)) }));
}
