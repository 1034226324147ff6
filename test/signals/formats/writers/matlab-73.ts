import h5wasm from "h5wasm";
import { columnMajor, shapeOf } from "./numbers.ts";

const { FS } = await h5wasm.ready;
const TYPES = { i2: ["int16", Int16Array], f4: ["single", Float32Array], f8: ["double", Float64Array] };

/**
 * What `writeMat` writes, as v7.3 through the HDF5 library itself. `tile` gives the sizes of the compressed boxes of
 * an array that has as many axes. `libver` is the oldest HDF5 that must be able to read it.
 */
export function writeMat73(variables, { tile, libver = "earliest" } = {}) {
  const file = new h5wasm.File("written.mat", "w", { libver: [libver, "latest"] });
  const refs = file.create_group("#refs#");
  let referred = 0;
  const classed = (object, name) => {
    object.create_attribute("MATLAB_class", name, [], `S${name.length}`);
    return object;
  };
  const references = (group, name, items) => {
    const data = items.map((item) => put(refs, `r${referred++}`, item).create_reference());
    return group.create_dataset({ name, data, shape: [data.length, 1] });
  };

  function put(group, name, value) {
    const dataset = (data, shape, more) => group.create_dataset({ name, data, shape: shape.toReversed(), ...more });
    if (value.length === 0 || value.$structs?.length === 0) {
      const empty = classed(dataset(new BigUint64Array(2), [2]), "double");
      empty.create_attribute("MATLAB_empty", 1, [], "<B");
      return empty;
    }
    if (typeof value === "string") {
      const codes = Uint16Array.from(value, (letter) => letter.charCodeAt(0));
      return classed(dataset(codes, [1, value.length]), "char");
    }
    if (typeof value === "number" || Array.isArray(value))
      return put(group, name, { $type: "f8", values: [value].flat() });
    if (value.$cell) return classed(references(group, name, value.$cell), "cell");
    if (value.$type) {
      const [matlabClass, Holder] = TYPES[value.$type];
      const shape = [1, ...shapeOf(value.values)].slice(Array.isArray(value.values[0]) ? 1 : 0);
      const chunks = tile?.length === shape.length && shape.map((size, k) => Math.min(size, tile[k])).toReversed();
      const packing = chunks ? { chunks, compression: "gzip" } : {};
      return classed(dataset(Holder.from(columnMajor(value.values)), shape, packing), matlabClass);
    }
    const struct = classed(group.create_group(name), value.$class ?? "struct");
    const items = value.$structs ?? [value];
    for (const field of Object.keys(items[0])) {
      const values = items.map((item) => item[field]);
      if (items.length > 1) references(struct, field, values);
      else put(struct, field, values[0]);
    }
    return struct;
  }

  for (const [name, value] of Object.entries(variables)) put(file, name, value);
  file.close();
  const header = Buffer.from(`${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM`.padEnd(512, "\0"));
  return Buffer.concat([header, FS.readFile("written.mat")]);
}
