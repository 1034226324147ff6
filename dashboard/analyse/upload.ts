// Stores a recording that is too large to go with each request.
import { asProblem, type Fields, fetchJson, send } from "../api.ts";

interface Upload {
  id: string;
  parts: { file: string; offset: number; bytes: number; url: string }[];
}

/** Gives the recording's id. An upload that fails or is abandoned leaves nothing behind. */
export async function storeInParts(
  files: File[],
  reading: Fields,
  signal: AbortSignal,
  report: (share: number) => void,
): Promise<string> {
  const json = { ...reading, files: files.map(({ name, size }) => ({ name, bytes: size })) };
  const { id, parts } = await fetchJson<Upload>({ path: "/v1/uploads", payload: { json, files: [] } });
  try {
    for (const [i, { file, offset, bytes, url }] of parts.entries()) {
      report(i / parts.length);
      const part = files.find(({ name }) => name === file)?.slice(offset, offset + bytes);
      await send({ path: url, verb: "PUT", bytes: part }, signal);
    }
    await send({ path: `/v1/uploads/${id}/complete`, verb: "POST" });
    return id;
  } catch (error) {
    // If this fails too, the server removes the parts once the upload has expired.
    await send({ path: `/v1/uploads/${id}`, verb: "DELETE" }).catch(asProblem);
    throw error;
  }
}
