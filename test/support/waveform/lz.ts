/** Plain, greedy packers for LZ4's block format and FastLZ. */

/** Literals, each with the match that follows. The last has none, and takes 12 bytes or more, as LZ4 demands. */
function* sequences(bytes: Buffer, farthest: number, longest: number) {
  const seen = new Map<number, number>();
  let start = 0;
  for (let at = 0; at + 17 <= bytes.length; ) {
    const key = bytes.readUInt32LE(at);
    const distance = at - (seen.get(key) ?? at);
    seen.set(key, at);
    let length = 0;
    const most = distance > 0 && distance <= farthest ? Math.min(longest, bytes.length - 12 - at) : 0;
    while (length < most && bytes[at + length] === bytes[at + length - distance]) length++;
    if (length < 5) at++;
    else {
      yield { literals: bytes.subarray(start, at), distance, length };
      at += length;
      start = at;
    }
  }
  yield { literals: bytes.subarray(start), distance: 0, length: 0 };
}

/** What is left of a length, as bytes that add up to it. */
const extension = (rest: number): number[] =>
  rest < 0 ? [] : [...Array(Math.floor(rest / 255)).fill(255), rest % 255];

export function lz4(bytes: Buffer) {
  const parts = [...sequences(bytes, 0xffff, 1e9)].map(({ literals, distance, length }) => [
    (Math.min(literals.length, 15) << 4) | (length ? Math.min(length - 4, 15) : 0),
    ...extension(literals.length - 15),
    ...literals,
    ...(length ? [distance & 255, distance >> 8, ...extension(length - 19)] : []),
  ]);
  return Buffer.from(parts.flat());
}

export function fastLz(bytes: Buffer, level = bytes.length < 65536 ? 1 : 2) {
  const out: number[] = [];
  for (const { literals, distance, length } of level === 1
    ? sequences(bytes, 8192, 264)
    : sequences(bytes, 70_000, 1e9)) {
    for (let at = 0; at < literals.length; at += 32) {
      const run = literals.subarray(at, at + 32);
      out.push(run.length - 1, ...run);
    }
    if (length === 0) break;
    const far = level === 2 && distance >= 8192 ? [(distance - 8192) >> 8, (distance - 8192) & 255] : [];
    const near = Math.min(distance, 8192) - 1;
    const rest = level === 1 && length >= 9 ? [length - 9] : extension(length - 9);
    out.push((Math.min(length - 2, 7) << 5) | (near >> 8), ...rest, near & 255, ...far);
  }
  out[0] |= (level - 1) << 5;
  return Buffer.from(out);
}
