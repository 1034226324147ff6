import { basename } from "node:path";
import { describe, test } from "vitest";
import { bytesSource } from "../../core/index.ts";
import { hasShared } from "../shared-folder.ts";
import { answerTo, expectCase, recordingBytes, recordingSuite, suite } from "./cases.ts";

const answer = (one) =>
  answerTo(
    one,
    (one.files ?? []).map((file) => bytesSource(basename(file), recordingBytes(file))),
  );

describe.each(["rank", "multitaper-wavelet", "steady-state", "further", "channels", "subjects", "subject-designs"])(
  "%s agrees with its peers",
  (name) => {
    test.each(suite(name))("$route: $name", async (one) => expectCase(one, await answer(one)));
  },
);

describe.skipIf(!hasShared).each(["rank", "formats", "steady-state", "channels", "subjects"])(
  "%s agrees with its peers on public recordings",
  (name) => {
    test.each(recordingSuite(name))("$route: $name", async (one) => expectCase(one, await answer(one)));
  },
);
