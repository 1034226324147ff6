// Where the 10-05 system puts each electrode (Oostenveld and Praamstra 2001), worked out on a sphere of radius 1 whose
// equator runs through the nasion, the inion and the points before the ears.

/** Towards the right ear, the nose and the top of the head. */
export type Position = [x: number, y: number, z: number];

/** The contours from ear to ear, at each 5% of the way from the nasion to the inion. Some change name over the temple. */
const CONTOURS = "N NFP FP AFP AF AFF F FFC/FFT FC/FT FCC/FTT C/T CCP/TTP CP/TP CPP/TPP P PPO PO POO O OI I"
  .split(" ")
  .map((names) => names.split("/"));
/** 5% of a half circle. */
const STEP = Math.PI / 20;
/** The 10-20 system's older names; the ear lobes and mastoids lie below the nearest named places. */
const ALIASES: Record<string, string> = {
  ...{ T3: "T7", T4: "T8", T5: "P7", T6: "P8", O9: "I1", O10: "I2" },
  ...{ A1: "T11H", A2: "T12H", M1: "TP11H", M2: "TP12H" },
};

/** `turn` is from the nose towards the right ear, and `rise` from the equator, both in steps of 5%. */
function onSphere(turn: number, rise: number): Position {
  const ring = Math.cos(rise * STEP);
  return [ring * Math.sin(turn * STEP), ring * Math.cos(turn * STEP), Math.sin(rise * STEP)];
}

/** This share of the way from the midline to the ring through Fpz, T8 and Oz, on the circle through both its ends. */
function alongContour(contour: number, share: number): Position {
  const [, midY, midZ] = onSphere(0, contour);
  const [endX, endY, endZ] = onSphere(contour, 2);
  const height = Math.hypot(midY - endY, midZ - endZ);
  const radius = (endX * endX + height * height) / (2 * height);
  const angle = share * Math.atan2(endX, radius - height);
  const drop = (radius * (1 - Math.cos(angle))) / height;
  return [radius * Math.sin(angle), midY + drop * (endY - midY), midZ + drop * (endZ - midZ)];
}

/** `steps` counts half places from the midline: 1 for 2h, 2 for 2, 8 for 8. */
function onTheRight(contour: number, steps: number): Position | undefined {
  if (steps === 0) return onSphere(0, contour);
  const fromEnd = Math.min(contour, 20 - contour);
  // The outermost contours are rings around the head, with only places 1 and 2.
  if (fromEnd <= 2) return steps <= 2 ? onSphere(contour < 10 ? steps : 20 - steps, fromEnd) : undefined;
  if (steps <= 8) return alongContour(contour, steps / 8);
  return steps <= 12 ? onSphere(contour, 10 - steps) : undefined;
}

/** The place of a 10-05 name, however a file dresses it: "EEG T3-Ref" and "T7.." are both T7. */
export function standardPosition(label: string): Position | undefined {
  const bare = /^(?:EEG[\s_:.-]*)?([A-Z]+\d*H?)(?:[\s.]*$|\s*[-:/]\s*[A-Z]|_REF$)/.exec(label.trim().toUpperCase());
  const [, row, number, half] = /^([A-Z]+?)(Z|[1-9]\d?)(H?)$/.exec(ALIASES[bare?.[1] ?? ""] ?? bare?.[1] ?? "") ?? [];
  const contour = CONTOURS.findIndex((names) => names.includes(row));
  if (contour < 0 || (number === "Z" && half)) return undefined;
  const place = number === "Z" ? 0 : Number(number);
  if (CONTOURS[contour][1] === row && place < 7) return undefined;
  const right = onTheRight(contour, place + (place % 2) - half.length);
  return right && [place % 2 === 1 ? -right[0] : right[0], right[1], right[2]];
}

/** Whether these are 10-05 names. A cap labelled A1 to D32 has a C3 too, which is somewhere else. */
export function areStandardNames(labels: readonly string[]): boolean {
  return 2 * labels.filter(standardPosition).length >= labels.length;
}
