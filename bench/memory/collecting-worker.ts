// The Worker, with one more route that collects its garbage. workerd's inspector cannot ask for that.
import worker from "../../worker/cloudflare/index.ts";

export { JobTask } from "../../worker/cloudflare/index.ts";

export default {
  ...worker,
  async fetch(...call: Parameters<typeof worker.fetch>): Promise<Response> {
    if (!call[0].url.endsWith("/collect")) return worker.fetch(...call);
    (gc as NodeJS.GCFunction)();
    return new Response();
  },
};
