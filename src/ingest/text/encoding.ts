export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const PLUS = 43;
export const MINUS = 45;
export const ZERO = 48;
export const LETTER_E = 101;

const SNIFF_BYTES = 64;
const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** Text that isn't UTF-8 is taken as Windows-1252. Only names and the µ of a unit can depend on that. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Without a mark, UTF-16 shows by the zero that accompanies each ASCII character. */
function utf16Order(head: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  for (const [at, byte] of head.entries()) if (byte === 0) zeros[at & 1]++;
  if (Math.abs(zeros[0] - zeros[1]) * 8 <= head.length) return null;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Makes the first chunk long enough to tell the encoding by. */
async function* withWholeHead(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | null = new Uint8Array(0);
  for await (const chunk of chunks) {
    const joined: Uint8Array = head?.length ? Buffer.concat([head, chunk]) : chunk;
    head = head && joined.length < SNIFF_BYTES ? Uint8Array.from(joined) : null;
    if (!head) yield joined;
  }
  if (head) yield head;
}

/** Drops a byte-order mark and turns UTF-16 into UTF-8, so that digits and separators are single bytes. */
async function* asSingleBytes(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let decoder: InstanceType<typeof TextDecoder> | null | undefined;
  for await (let chunk of withWholeHead(chunks)) {
    if (decoder === undefined) {
      const order = utf16Order(chunk.subarray(0, SNIFF_BYTES));
      decoder = order && new TextDecoder(order);
      while (UTF8_MARK.equals(chunk.subarray(0, 3))) chunk = chunk.subarray(3);
    }
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
}

/** Where the first line ends in CR alone, as in Excel's Macintosh CSV, every CR becomes LF. */
async function* withLineFeeds(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let lineEnd: number | null = null;
  let held = 0;
  for await (const chunk of chunks) {
    let from = 0;
    while (lineEnd === null && from < chunk.length) {
      const byte = chunk[from];
      if (byte === LF) lineEnd = LF;
      else if (byte === CR && held < SNIFF_BYTES) held++;
      else if (held > 0) lineEnd = CR;
      if (lineEnd === null) from++;
    }
    if (from > held) yield chunk.subarray(0, from - held);
    if (lineEnd === CR && held > 0) yield new Uint8Array(held).fill(LF);
    if (lineEnd === null) continue;
    held = 0;
    const rest = chunk.subarray(from);
    yield lineEnd === CR ? rest.map((byte) => (byte === CR ? LF : byte)) : rest;
  }
}

/** The same text with no byte-order mark, in an ASCII-compatible encoding, with LF at the end of each line. */
export const normalizeText = (chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> =>
  withLineFeeds(asSingleBytes(chunks));
