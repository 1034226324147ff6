import { SpecstatError } from "../errors.ts";
import type { Method } from "../pipeline/method.ts";
import { quoted, suggestion } from "../suggestions.ts";
import { coherenceCrossSpectrum } from "./coherence/cross-spectrum.ts";
import { coherenceEstimate } from "./coherence/estimate.ts";
import { coherenceHotelling } from "./coherence/hotelling.ts";
import { coherenceMarginalSignedRank } from "./coherence/marginal-signed-rank.ts";
import { coherenceMultiple } from "./coherence/multiple.ts";
import { coherenceParametric } from "./coherence/parametric.ts";
import { coherencePermutation } from "./coherence/permutation.ts";
import { coherencePooled } from "./coherence/pooled.ts";
import { coherenceSpatialSignedRank } from "./coherence/spatial-signed-rank.ts";
import { coherenceSpikePpc } from "./coherence/spike-ppc.ts";
import { coherenceDifferenceHotelling } from "./coherence-difference/hotelling.ts";
import { coherenceDifferenceJackknife } from "./coherence-difference/jackknife.ts";
import { coherenceDifferenceJureckovaKalina } from "./coherence-difference/jureckova-kalina.ts";
import { coherenceDifferenceMarginalRank } from "./coherence-difference/marginal-rank.ts";
import { coherenceDifferencePermutation } from "./coherence-difference/permutation.ts";
import { coherenceDifferenceSpatialRank } from "./coherence-difference/spatial-rank.ts";
import { coherenceDifferenceSpikePpc } from "./coherence-difference/spike-ppc.ts";
import { coherenceDifferenceZDifference } from "./coherence-difference/z-difference.ts";
import { pValuesAdjust } from "./p-values/adjust.ts";
import { pValuesCombine } from "./p-values/combine.ts";
import { pValuesEmpiricalBayes } from "./p-values/empirical-bayes.ts";
import { phaseSignedRank } from "./phase/signed-rank.ts";
import { phaseDifferenceFisher } from "./phase-difference/fisher.ts";
import { phaseDifferenceMannWhitney } from "./phase-difference/mann-whitney.ts";
import { phaseDifferenceT } from "./phase-difference/t.ts";
import { phaseDifferenceWatsonWilliams } from "./phase-difference/watson-williams.ts";
import { powerEstimate } from "./power/estimate.ts";
import { powerRank } from "./power/rank.ts";
import { powerZScore } from "./power/z-score.ts";
import { powerDifferenceBaseline } from "./power-difference/baseline.ts";
import { powerDifferenceJackknife } from "./power-difference/jackknife.ts";
import { powerDifferenceKruskalWallis } from "./power-difference/kruskal-wallis.ts";
import { powerDifferenceMannWhitney } from "./power-difference/mann-whitney.ts";
import { powerDifferenceT } from "./power-difference/t.ts";
import { powerDifferenceWilcoxon } from "./power-difference/wilcoxon.ts";
import { steadyStateAnovaCirc } from "./steady-state/anova-circ.ts";
import { steadyStateAuto } from "./steady-state/auto.ts";
import { steadyStateConditionIndex } from "./steady-state/condition-index.ts";
import { steadyStateEstimate } from "./steady-state/estimate.ts";
import { steadyStateFTest } from "./steady-state/f-test.ts";
import { steadyStateManova } from "./steady-state/manova.ts";
import { steadyStateOutliers } from "./steady-state/outliers.ts";
import { steadyStateT2 } from "./steady-state/t2.ts";
import { steadyStateT2circ } from "./steady-state/t2circ.ts";
import { subjectsAnova } from "./subjects/anova.ts";
import { subjectsEstimate } from "./subjects/estimate.ts";
import { subjectsRank } from "./subjects/rank.ts";
import { subjectsT } from "./subjects/t.ts";

/** Every method; within a family, the recommended one first. Routes, documents, forms and validation all read this list. */
export const methods = [
  powerRank,
  powerZScore,
  powerEstimate,
  powerDifferenceMannWhitney,
  powerDifferenceWilcoxon,
  powerDifferenceKruskalWallis,
  powerDifferenceJackknife,
  powerDifferenceT,
  powerDifferenceBaseline,
  coherenceSpatialSignedRank,
  coherencePermutation,
  coherenceParametric,
  coherenceHotelling,
  coherenceCrossSpectrum,
  coherenceMultiple,
  coherencePooled,
  coherenceSpikePpc,
  coherenceMarginalSignedRank,
  coherenceEstimate,
  coherenceDifferenceSpatialRank,
  coherenceDifferenceJackknife,
  coherenceDifferencePermutation,
  coherenceDifferenceHotelling,
  coherenceDifferenceZDifference,
  coherenceDifferenceSpikePpc,
  coherenceDifferenceMarginalRank,
  coherenceDifferenceJureckovaKalina,
  phaseSignedRank,
  phaseDifferenceMannWhitney,
  phaseDifferenceT,
  phaseDifferenceWatsonWilliams,
  phaseDifferenceFisher,
  steadyStateAuto,
  steadyStateT2circ,
  steadyStateT2,
  steadyStateAnovaCirc,
  steadyStateManova,
  steadyStateConditionIndex,
  steadyStateOutliers,
  steadyStateFTest,
  steadyStateEstimate,
  subjectsT,
  subjectsRank,
  subjectsAnova,
  subjectsEstimate,
  pValuesAdjust,
  pValuesCombine,
  pValuesEmpiricalBayes,
] as const;

export function findMethod(id: string): Method {
  const found = methods.find((method) => method.id === id);
  if (found) return found as Method;
  const ids = methods.map((method) => method.id);
  throw new SpecstatError("not-found", "method", `There is no method ${quoted(id)}. ${suggestion(id, ids)}`);
}
