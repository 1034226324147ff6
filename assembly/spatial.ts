// Sums of spatial signs, and of their cubes, over all pairs of points. Arguments named for arrays are byte addresses.
// T is f64, two pairs to a vector, or f32, four. Roots and divisions set the pace, so two lengths share each division.

/** 1; then what is added to every squared length, so that a zero vector has the sign 0 without a branch. */
const DOUBLES = memory.data<f64>([1, 1e-300]);
const SINGLES = memory.data<f32>([1, 1e-30]);

/**
 * A vector's worth of points: re, im, 1 where there is a point, the sums of c, s, c³ and s·c² for the sign c + is, and
 * the two weights of a step.
 */
const TILE: usize = 144;

function constant<T>(index: usize): v128 {
  return v128.load_splat<T>((sizeof<T>() === 8 ? DOUBLES : SINGLES) + index * sizeof<T>());
}

function lengths<T>(x: v128, y: v128): v128 {
  return v128.sqrt<T>(v128.add<T>(v128.add<T>(v128.mul<T>(x, x), constant<T>(1)), v128.mul<T>(y, y)));
}

function placeOf<T>(tiles: usize, point: usize): usize {
  const lanes: usize = 16 / sizeof<T>();
  return tiles + (point / lanes) * TILE + (point % lanes) * sizeof<T>();
}

function total<T>(values: v128): T {
  if (sizeof<T>() === 8) return <T>(f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1));
  const halves = f32x4.add(values, f32x4.shuffle(values, values, 2, 3, 2, 3));
  return <T>(f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1));
}

/** Gives a point's terms from two vectors a and b, and unless they are its `own`, gives the other points theirs. */
function shared<T>(sums: usize, a: v128, b: v128, signed: bool, own: bool): v128 {
  if (!own && signed) v128.store(sums, v128.add<T>(v128.load(sums), v128.sub<T>(b, a)));
  if (!own && !signed) {
    v128.store(sums, v128.sub<T>(v128.load(sums), a));
    v128.store(sums + TILE, v128.sub<T>(v128.load(sums + TILE), b));
  }
  return v128.add<T>(a, b);
}

// A step pairs one point z with the points w of a tile. It takes z − w and z + w if `signed`, and otherwise z − w of two tiles.

function second<T>(z: v128, part: usize, signed: bool): v128 {
  return signed ? v128.add<T>(z, v128.load(part)) : v128.sub<T>(z, v128.load(part + TILE));
}

/** Leaves the inverse lengths of the step's two vectors in the tile. */
function weigh<T>(x: v128, y: v128, tile: usize, signed: bool): void {
  const a = inline.always(lengths<T>(v128.sub<T>(x, v128.load(tile)), v128.sub<T>(y, v128.load(tile, 16))));
  const b = inline.always(
    lengths<T>(inline.always(second<T>(x, tile, signed)), inline.always(second<T>(y, tile + 16, signed))),
  );
  const inverse = v128.div<T>(constant<T>(0), v128.mul<T>(a, b));
  v128.store(tile, v128.mul<T>(inverse, b), 112);
  v128.store(tile, v128.mul<T>(inverse, a), 128);
}

/**
 * Pairs the point at `at` with the tiles from `from` up to `to`, and weighs them for the point at `next`: so nothing waits
 * for a root. Among the point's `own` tiles every pair is met twice, so only its own sums are written.
 */
function pairWith<T>(at: usize, next: usize, from: usize, to: usize, signed: bool, own: bool): void {
  const x = v128.load_splat<T>(at);
  const y = v128.load_splat<T>(at, 16);
  const nextX = v128.load_splat<T>(next);
  const nextY = v128.load_splat<T>(next, 16);
  const other: usize = signed ? 0 : TILE;
  let sumC = f64x2.splat(0);
  let sumS = sumC;
  let cubeC = sumC;
  let cubeS = sumC;
  for (let tile = from; tile < to; tile += TILE + other) {
    let aWeight = v128.load(tile, 112);
    let bWeight = v128.load(tile, 128);
    if (own) {
      aWeight = v128.mul<T>(aWeight, v128.load(tile, 32));
      bWeight = v128.mul<T>(bWeight, v128.load(tile + other, 32));
    }
    const aC = v128.mul<T>(v128.sub<T>(x, v128.load(tile)), aWeight);
    const aS = v128.mul<T>(v128.sub<T>(y, v128.load(tile, 16)), aWeight);
    const bC = v128.mul<T>(inline.always(second<T>(x, tile, signed)), bWeight);
    const bS = v128.mul<T>(inline.always(second<T>(y, tile + 16, signed)), bWeight);
    sumC = v128.add<T>(sumC, inline.always(shared<T>(tile + 48, aC, bC, signed, own)));
    sumS = v128.add<T>(sumS, inline.always(shared<T>(tile + 64, aS, bS, signed, own)));
    const aSquare = v128.mul<T>(aC, aC);
    const bSquare = v128.mul<T>(bC, bC);
    cubeC = v128.add<T>(
      cubeC,
      inline.always(shared<T>(tile + 80, v128.mul<T>(aC, aSquare), v128.mul<T>(bC, bSquare), signed, own)),
    );
    cubeS = v128.add<T>(
      cubeS,
      inline.always(shared<T>(tile + 96, v128.mul<T>(aS, aSquare), v128.mul<T>(bS, bSquare), signed, own)),
    );
    inline.always(weigh<T>(nextX, nextY, tile, signed));
  }
  store<T>(at, load<T>(at, 48) + inline.always(total<T>(sumC)), 48);
  store<T>(at, load<T>(at, 64) + inline.always(total<T>(sumS)), 64);
  store<T>(at, load<T>(at, 80) + inline.always(total<T>(cubeC)), 80);
  store<T>(at, load<T>(at, 96) + inline.always(total<T>(cubeS)), 96);
}

function pairAll<T>(tiles: usize, n: usize, signed: bool): void {
  const step: usize = signed ? 16 / sizeof<T>() : 32 / sizeof<T>();
  for (let i: usize = 0; i < n; i++) {
    const at = placeOf<T>(tiles, i);
    const next = placeOf<T>(tiles, i + 1);
    const own = placeOf<T>(tiles, i - (i % step));
    if (at === own) inline.always(weigh<T>(v128.load_splat<T>(at), v128.load_splat<T>(at, 16), own, signed));
    inline.always(pairWith<T>(at, next, tiles, own, signed, false));
    inline.always(pairWith<T>(at, next, own, own + (signed ? TILE : 2 * TILE), signed, true));
  }
}

function sumSigns<T>(values: usize, tiles: usize, n: usize, signed: bool, scale: f64): void {
  const apart = n * 8;
  memory.fill(tiles, 0, ((n * sizeof<T>()) / 16 + 2) * TILE);
  for (let i: usize = 0; i < n; i++) {
    const at = placeOf<T>(tiles, i);
    store<T>(at, <T>(scale * load<f64>(values + i * 8)));
    store<T>(at, <T>(scale * load<f64>(values + apart + i * 8)), 16);
    store<T>(at, 1, 32);
  }
  if (signed) inline.always(pairAll<T>(tiles, n, true));
  else inline.always(pairAll<T>(tiles, n, false));
  for (let i: usize = 0; i < n; i++) {
    const at = placeOf<T>(tiles, i);
    const c = <f64>load<T>(at, 48);
    const s = <f64>load<T>(at, 64);
    store<f64>(values + i * 8, c);
    store<f64>(values + apart + i * 8, s);
    store<f64>(values + 2 * apart + i * 8, 4 * <f64>load<T>(at, 80) - 3 * c);
    store<f64>(values + 3 * apart + i * 8, 4 * <f64>load<T>(at, 96) - s);
  }
}

/** `values` holds the n real parts and the n imaginary ones. It gets those of the sums of signs, and of their cubes. */
export function signSums(values: usize, tiles: usize, n: usize, signed: bool): void {
  sumSigns<f64>(values, tiles, n, signed, 1);
}

/** The same in single precision, of the points times `scale`. */
export function roughSignSums(values: usize, tiles: usize, n: usize, signed: bool, scale: f64): void {
  sumSigns<f32>(values, tiles, n, signed, scale);
}
