import { countAsKept } from "../kept-memory.ts";

const PAGE_BYTES = 2 ** 16;
/** WebAssembly memory never shrinks, so larger work gets an instance that the collector can take back. */
const MOST_KEPT_BYTES = 2 ** 21;

/** In doubles. A module's own tables of constants lie below it. */
export const FIRST_FREE = 32;

/** A module's kernels and their memory. */
export interface Machine<Kernel> {
  kernel: Kernel & { memory: WebAssembly.Memory };
  heap: Float64Array<ArrayBuffer>;
}

/** Gives a machine with room for this many doubles. Its memory is shared: it is valid only until the next call. */
export function machinesOf<Kernel>(module: WebAssembly.Module): (doubles: number) => Machine<Kernel> {
  let kept: Machine<Kernel> | undefined;
  let borrowed: WeakRef<Machine<Kernel>> | undefined;
  countAsKept({
    bytes: () => kept?.heap.byteLength ?? 0,
    release() {
      [kept, borrowed] = [undefined, undefined];
    },
  });
  const start = (): Machine<Kernel> => ({
    kernel: new WebAssembly.Instance(module).exports as Machine<Kernel>["kernel"],
    heap: new Float64Array(0),
  });
  const choose = (bytes: number): Machine<Kernel> => {
    if (bytes <= MOST_KEPT_BYTES) {
      kept ??= start();
      return kept;
    }
    const machine = borrowed?.deref() ?? start();
    borrowed = new WeakRef(machine);
    return machine;
  };
  return (doubles) => {
    const machine = choose(8 * doubles);
    if (machine.heap.length < doubles) {
      const { memory } = machine.kernel;
      memory.grow(Math.max(0, Math.ceil((8 * doubles - memory.buffer.byteLength) / PAGE_BYTES)));
      machine.heap = new Float64Array(memory.buffer);
    }
    return machine;
  };
}
