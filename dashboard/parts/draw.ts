import type { Spec } from "../../core/report/figures/page.ts";
import { toSvg } from "../../core/report/figures/svg.ts";

export const draw = async (spec: Spec): Promise<Blob> => new Blob([await toSvg(spec)], { type: "image/svg+xml" });
