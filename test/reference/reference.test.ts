import { describe, test } from "vitest";
import { bytesSource, runOnRecordings, SpecstatError, sentRecordings } from "../../core/index.ts";
import { hasShared } from "../shared-folder.ts";
import { expectCase, recordingBytes, recordingSuite, suite } from "./cases.ts";

async function answer({ route, request, files = [] }) {
  const recordings = await sentRecordings(files.map((file) => bytesSource(file, recordingBytes(file))));
  try {
    return { status: 200, body: await runOnRecordings(route.slice("/v1/".length), request, { recordings }) };
  } catch (error) {
    if (!(error instanceof SpecstatError)) throw error;
    return { status: error.status, body: { code: error.code, detail: error.message } };
  }
}

describe.each(["rank", "multitaper-wavelet", "steady-state", "further", "channels"])(
  "%s agrees with its peers",
  (name) => {
    test.each(suite(name))("$route: $name", async (one) => expectCase(one, await answer(one)));
  },
);

describe.skipIf(!hasShared).each(["rank", "formats", "steady-state", "channels"])(
  "%s agrees with its peers on public recordings",
  (name) => {
    test.each(recordingSuite(name))("$route: $name", async (one) => expectCase(one, await answer(one)));
  },
);
