// What EEGLAB and FieldTrip say of each channel besides its name.
import type { Budget } from "../../../budget.ts";
import type { Channel } from "../../recording.ts";
import { elementCount, readElements } from "../binary/arrays.ts";
import { OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";
import { kindOf } from "../modalities.ts";
import { axesByNames, axesOf, placedAt } from "../positions.ts";
import { labelsOf, type MatFields, scalarOf, structsOf, textOf } from "./values.ts";

type Sensor = Pick<Channel, "kind" | "modality" | "position" | "bad">;

/** Quarter turns about the vertical that bring the nose to +X. */
const NOSE_TURNS: Record<string, number | undefined> = { "+Y": 1, "-X": 2, "-Y": 3 };

/** An entry of `chanlocs`. Without X, Y and Z there may be a flat map's angle from the nose and radius, 0.5 at the ears. */
export function eeglabSensor(name: string, location: MatFields | undefined, set: MatFields): Sensor {
  const number = (field: string): number => scalarOf(location?.get(field)) ?? Number.NaN;
  const [azimuth, incline] = [(number("theta") * Math.PI) / 180, number("radius") * Math.PI];
  const isFlat = Number.isNaN(scalarOf(structsOf(set.get("chanlocs"))[0]?.get("X")) ?? number("X"));
  let [x, y, z] = isFlat
    ? [Math.sin(incline) * Math.cos(azimuth), -Math.sin(incline) * Math.sin(azimuth), Math.cos(incline)]
    : ["X", "Y", "Z"].map(number);
  const nose = textOf(structsOf(set.get("chaninfo"))[0]?.get("nosedir"))?.toUpperCase() ?? "";
  for (let turn = 0; turn < (NOSE_TURNS[nose] ?? 0); turn++) [x, y] = [y, 0 - x];
  return {
    ...kindOf(name, textOf(location?.get("type"))),
    ...placedAt([x, y, z], "ALS"),
    ...(number("badchan") > 0 && { bad: true }),
  };
}

const METRES: Record<string, number | undefined> = { mm: 1e-3, cm: 1e-2, dm: 0.1 };

async function positionsIn(sensors: MatFields, budget: Budget): Promise<[string, Pick<Channel, "position">][]> {
  const labels = labelsOf(sensors.get("label")) ?? [];
  const table = sensors.get("chanpos") ?? sensors.get("elecpos") ?? sensors.get("pnt");
  const count = labels.length;
  if (table?.kind !== "numbers" || table.array.axes[0].count !== count || elementCount(table.array) !== 3 * count)
    return [];
  budget.spend({ bytes: 2 * OBJECT_BYTES * count }, SMALLER_FILE);
  const [values, unit] = [await readElements(table.array, budget), METRES[textOf(sensors.get("unit")) ?? ""] ?? 1];
  const points = new Map(
    labels.map((label, row) => [label, [0, 1, 2].map((axis) => unit * values[axis * count + row])]),
  );
  const axes = axesOf(textOf(sensors.get("coordsys"))) ?? axesOf(textOf(sensors.get("type"))) ?? axesByNames(points);
  return [...points].map(([label, point]) => [label, placedAt(point, axes)]);
}

/** `hdr`, `elec` and `grad` keep the channels of the original recording, so they are matched by label. */
export async function fieldTripSensors(struct: MatFields, budget: Budget): Promise<(label: string) => Sensor> {
  const [header] = structsOf(struct.get("hdr"));
  const arrays = [header, struct].flatMap((owner) => ["grad", "elec"].flatMap((field) => structsOf(owner?.get(field))));
  const [types, places] = [new Map<string, string>(), new Map<string, Pick<Channel, "position">>()];
  for (const list of [...arrays, ...structsOf(struct.get("hdr"))]) {
    const [labels = [], stated = []] = [labelsOf(list.get("label")), labelsOf(list.get("chantype"))];
    for (const [i, label] of labels.entries()) if (stated[i] && stated[i] !== "unknown") types.set(label, stated[i]);
  }
  for (const sensors of arrays)
    for (const [label, place] of await positionsIn(sensors, budget)) places.set(label, place);
  return (label) => ({ ...kindOf(label, types.get(label)), ...places.get(label) });
}
