import { BAKER } from "./baker.ts";
import { BIGOT } from "./bigot.ts";
import { BOKIL } from "./bokil.ts";
import { INVARIANCE } from "./invariance.ts";
import { NASSEROLESLAMI } from "./nasseroleslami.ts";
import type { Suite } from "./suite.ts";

export const SUITES: readonly Suite[] = [...NASSEROLESLAMI, INVARIANCE, ...BIGOT, ...BOKIL, ...BAKER];
