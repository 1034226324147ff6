export { type Budget, type Cost, createBudget } from "./budget.ts";
export { type ErrorCode, SpecstatError, type Warning } from "./errors.ts";
export { findMethod, methods } from "./methods/catalogue.ts";
export { type CoefficientCache, createCoefficientCache } from "./pipeline/coefficient-cache.ts";
export { type RecordingSource, sentRecordings } from "./pipeline/dataset/recordings.ts";
export type { Method } from "./pipeline/method.ts";
export { VERSION } from "./pipeline/settings.ts";
export { toCsv } from "./report/table.ts";
export {
  type AnswerOf,
  type MethodId,
  type RequestOf,
  type RunOptions,
  run,
  runOnRecordings,
  type SiteAnswerOf,
} from "./run.ts";
export { type ByteSource, bytesSource, type ReadOptions, type Recording } from "./signals/recording.ts";
