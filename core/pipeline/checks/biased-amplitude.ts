// The line through an epoch takes up to 6/(πk)² of a sinusoid with k cycles in it.
import { cellsWarning } from "../sheet.ts";
import type { Check } from "./check.ts";

/** With fewer, more than a hundredth is lost. */
const FEWEST_CYCLES = 7.8;

export const biasedAmplitude: Check = ({ axes, groups, transform }, { detrend }) => {
  const settings = transform?.settings.transform;
  if (detrend !== "linear" || !settings) return undefined;
  const isBare = settings.type === "fourier" && settings.taper === "rectangular";
  const seconds = (settings.type !== "morlet" && settings.windowSeconds) || (groups[0].timing?.seconds ?? 0);
  // A taper hides the line from all but the lowest bins.
  const cells = [...Array(axes.cells).keys()].filter(
    (cell) => (axes.frequencies?.[Math.floor(cell / axes.columns)] ?? 0) * seconds < (isBare ? FEWEST_CYCLES : 3),
  );
  const message =
    'With so few cycles in an epoch, detrend "linear" takes part of the response away with the line, so amplitude and phase are biased. Leave detrend out: drift is then fitted together with the response.';
  return {
    warning: () => (cells.length > 0 ? cellsWarning({ code: "biased-amplitude", message }, cells, axes) : undefined),
  };
};
