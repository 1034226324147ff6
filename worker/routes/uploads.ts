// Uploads in parts, for recordings too large for one request.
import { z } from "zod";
import { SpecstatError } from "../../core/errors.ts";
import { asList, fields } from "../../core/pipeline/schema/fields.ts";
import { baseName } from "../../core/signals/formats/faults.ts";
import { readBody } from "../body/body.ts";
import { readBytes } from "../body/bytes.ts";
import type { App } from "../context.ts";
import { binary, describeRoute, json } from "../openapi.ts";
import { invalid } from "../problems.ts";
import { recordingSchema } from "../recordings/description.ts";
import { findManifest, hasManifest, type Manifest, requireKnownVersion } from "../recordings/manifest.ts";
import { partsOf, receivedParts } from "../recordings/parts.ts";
import {
  abandonUpload,
  beginUpload,
  expiryOf,
  loadUpload,
  noUpload,
  publish,
  receivePart,
  requireEveryPart,
} from "../recordings/uploads.ts";
import { describeStored, idParameter, readSettings, settingsIn } from "./recordings.ts";

const file = fields({ name: z.string(), bytes: z.int().positive() });
const plan = fields({ files: z.union([z.array(file).min(1), file]), ...readSettings.shape }).meta({ id: "UploadPlan" });

const uploadSchema = z
  .object({
    id: z.string().describe("Also the id of the recording, once it is complete."),
    expiresAt: z.iso.datetime(),
    parts: z.array(
      z.object({
        number: z.int(),
        file: z.string(),
        offset: z.int().describe("Where the part starts in its file."),
        bytes: z.int(),
        url: z.string().describe("PUT the part's bytes to this path."),
        received: z.boolean(),
      }),
    ),
  })
  .meta({ id: "Upload" });

function progressOf(manifest: Manifest, received: ReadonlySet<number>): z.infer<typeof uploadSchema> {
  const { id } = manifest;
  const parts = partsOf(manifest).map((part) => {
    return { ...part, url: `/v1/uploads/${id}/parts/${part.number}`, received: received.has(part.number) };
  });
  return { id, expiresAt: expiryOf(id).toISOString(), parts };
}

export function uploadRoutes(app: App): void {
  const tags = ["recordings"];

  describeRoute(app, {
    method: "post",
    path: "/v1/uploads",
    operationId: "createUpload",
    summary: "Start an upload in parts",
    tags,
    request: { body: { required: true, ...json("The files of one recording.", plan) } },
    responses: { 201: json("The parts to send.", uploadSchema) },
  });
  app.post("/v1/uploads", async (c) => {
    const vault = c.var.caller.vault();
    const { files, read = {} } = settingsIn(await readBody(c), plan);
    const named = asList(files).map(({ name, bytes }) => ({ name: baseName(name), bytes }));
    const manifest = await beginUpload(vault, named, read);
    return c.json(progressOf(manifest, new Set()), 201, { Location: `/v1/uploads/${manifest.id}` });
  });

  describeRoute(app, {
    method: "get",
    path: "/v1/uploads/{id}",
    operationId: "getUpload",
    summary: "See which parts have arrived",
    tags,
    request: { params: idParameter },
    responses: { 200: json("Every part.", uploadSchema) },
  });
  app.get("/v1/uploads/:id", async (c) => {
    const vault = c.var.caller.vault();
    const manifest = await loadUpload(vault, c.req.param("id"));
    return c.json(progressOf(manifest, await receivedParts(vault, manifest.id)));
  });

  describeRoute(app, {
    method: "put",
    path: "/v1/uploads/{id}/parts/{number}",
    operationId: "putUploadPart",
    summary: "Send one part",
    tags,
    request: {
      params: idParameter.extend({ number: z.int().nonnegative() }),
      body: { required: true, content: { "application/octet-stream": { schema: binary } } },
    },
    responses: { 204: { description: "It is stored." } },
  });
  app.put("/v1/uploads/:id/parts/:number", async (c) => {
    const vault = c.var.caller.vault();
    const { id, number } = c.req.param();
    const manifest = await loadUpload(vault, id);
    const parts = partsOf(manifest);
    const part = parts.find((candidate) => String(candidate.number) === number);
    if (!part) throw new SpecstatError("not-found", "number", `This upload has parts 0 to ${parts.length - 1}.`);
    const advice = `Part ${part.number} is the ${part.bytes} bytes from offset ${part.offset} of its file, sent as the whole body (curl --data-binary).`;
    const bytes = await readBytes(c.req.raw, c.var.share, { bytes: manifest.partBytes, advice });
    if (bytes.length !== part.bytes) throw invalid(undefined, `The body has ${bytes.length} bytes. ${advice}`);
    await c.var.share.hold(bytes.length, advice);
    await receivePart(vault, id, part, bytes);
    return c.body(null, 204);
  });

  describeRoute(app, {
    method: "post",
    path: "/v1/uploads/{id}/complete",
    operationId: "completeUpload",
    summary: "Turn the parts into a recording",
    description:
      "If the files cannot be read, the upload stays open, so that this can be sent again with `read` options.",
    tags,
    request: { params: idParameter, body: json("Options to add to those given at the start.", readSettings) },
    responses: { 201: json("The stored recording.", recordingSchema) },
  });
  app.post("/v1/uploads/:id/complete", async (c) => {
    const vault = c.var.caller.vault();
    const id = c.req.param("id");
    const { read } = settingsIn(await readBody(c), readSettings);
    // A client that lost the answer sends this again, and gets the same recording.
    const finished = await findManifest(vault, "recordings", id);
    const upload = finished ? requireKnownVersion(finished) : await loadUpload(vault, id);
    const manifest = finished ?? { ...upload, read: { ...upload.read, ...read } };
    await requireEveryPart(vault, manifest);
    const recording = await describeStored(c, manifest);
    if (!finished) await publish(vault, manifest);
    return c.json(recording, 201, { Location: `/v1/recordings/${id}` });
  });

  describeRoute(app, {
    method: "delete",
    path: "/v1/uploads/{id}",
    operationId: "deleteUpload",
    summary: "Abandon an upload",
    tags,
    request: { params: idParameter },
    responses: { 204: { description: "Its parts are gone." } },
  });
  app.delete("/v1/uploads/:id", async (c) => {
    const vault = c.var.caller.vault();
    const id = c.req.param("id");
    if (!(await hasManifest(vault, "uploads", id))) throw noUpload(id);
    await abandonUpload(vault, id);
    return c.body(null, 204);
  });
}
