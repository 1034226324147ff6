// The methods and their request schemas, as the server describes them.
import type { MethodList } from "../worker/routes/methods.ts";
import { fetchJson } from "./api.ts";

/** The part of JSON Schema that a form needs, with every reference followed. */
export interface Schema {
  type?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  properties?: Record<string, Schema>;
  required?: string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
}

export type MethodInfo = MethodList["methods"][number] & { fields: Record<string, Schema>; required: string[] };

export interface Family {
  id: string;
  question: string;
  /** The recommended one first. */
  methods: MethodInfo[];
}

export interface OpenApi {
  paths: Record<string, { post?: { requestBody: { content: Record<string, { schema: Schema }> } } }>;
  components: { schemas: Record<string, Schema> };
}

function resolved(node: unknown, named: Record<string, Schema>): unknown {
  if (Array.isArray(node)) return node.map((item) => resolved(item, named));
  if (typeof node !== "object" || node === null) return node;
  const { $ref, ...own } = node as { $ref?: string };
  const whole = { ...($ref && named[$ref.slice($ref.lastIndexOf("/") + 1)]), ...own };
  return Object.fromEntries(Object.entries(whole).map(([name, item]) => [name, resolved(item, named)]));
}

export function catalogueOf({ methods, families }: MethodList, { paths, components }: OpenApi): Family[] {
  const described = methods.map((method) => {
    const schema = paths[`/v1/${method.id}`].post?.requestBody.content["application/json"].schema;
    const { properties = {}, required = [] } = resolved(schema, components.schemas) as Schema;
    return { ...method, fields: properties, required };
  });
  return families.map((family) => ({ ...family, methods: described.filter(({ id }) => familyId(id) === family.id) }));
}

export async function fetchCatalogue(signal: AbortSignal): Promise<Family[]> {
  const list = fetchJson<MethodList>({ path: "/v1/methods" }, signal);
  return catalogueOf(...(await Promise.all([list, fetchJson<OpenApi>({ path: "/openapi.json" }, signal)])));
}

export const familyId = (method: string): string => method.split("/")[0];
export const shortName = (method: string): string => method.split("/")[1];

export function findMethod(families: Family[], id: string | null): MethodInfo | undefined {
  return families.flatMap(({ methods }) => methods).find((method) => method.id === id);
}

/** Only the methods of phase-locked responses take harmonics. */
export const isSteadyState = ({ fields }: MethodInfo): boolean => "harmonics" in fields;

export const needsBaseline = ({ required }: MethodInfo): boolean => required.includes("baseline");
