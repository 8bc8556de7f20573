import { pack, unpack } from './compression.js';

/** Bus words and the times at which they begin. */
export interface Edges {
  timesNs: Float64Array;
  words: Uint16Array;
}

// An edge is a step: the picoseconds since the last one, and the bits that changed. A clocked bus repeats few steps,
// so both sides keep a small table of them, and a step found there takes one byte before compression.
const SLOTS = 255;
/** Taken slots that are passed over before one is replaced. */
const PROBES = 8;
const LITERAL = 255;
const LITERAL_BYTES = 12;
export const PS_PER_NS = 1000;

let scratch = Buffer.alloc(0);

export function encodeEdges({ timesNs, words }: Edges): Uint8Array {
  if (scratch.length < words.length * LITERAL_BYTES) scratch = Buffer.alloc(words.length * LITERAL_BYTES);
  const bytes = scratch;
  const delaysPs = new Float64Array(SLOTS).fill(-1);
  const changes = new Uint16Array(SLOTS);
  const originNs = timesNs[0];
  let [size, lastPs, lastWord] = [0, 0, 0];
  for (let at = 0; at < words.length; at++) {
    const timePs = Math.floor((timesNs[at] - originNs) * PS_PER_NS + 0.5);
    const delayPs = timePs - lastPs;
    const change = words[at] ^ lastWord;
    let slot = (Math.imul(delayPs ^ Math.imul(change, 0x85ebca6b), 0x9e3779b1) >>> 16) % SLOTS;
    for (let tries = 0; tries < PROBES && delaysPs[slot] >= 0; tries++) {
      if (delaysPs[slot] === delayPs && changes[slot] === change) break;
      slot = (slot + 1) % SLOTS;
    }
    if (delaysPs[slot] !== delayPs || changes[slot] !== change) {
      delaysPs[slot] = delayPs;
      changes[slot] = change;
      bytes[size] = LITERAL;
      size = bytes.writeUInt16LE(change, bytes.writeDoubleLE(delayPs, size + 1));
    }
    bytes[size++] = slot;
    lastPs = timePs;
    lastWord = words[at];
  }
  return pack(bytes.subarray(0, size));
}

export function decodeEdges(packed: Uint8Array, count: number, originNs: number): Edges {
  const bytes = unpack(packed);
  const delaysPs = new Float64Array(SLOTS);
  const changes = new Uint16Array(SLOTS);
  const timesNs = new Float64Array(count);
  const words = new Uint16Array(count);
  let [offset, timePs, word] = [0, 0, 0];
  for (let at = 0; at < count; at++) {
    let slot = bytes[offset++];
    if (slot === LITERAL) {
      slot = bytes[offset + LITERAL_BYTES - 2];
      delaysPs[slot] = bytes.readDoubleLE(offset);
      changes[slot] = bytes.readUInt16LE(offset + 8);
      offset += LITERAL_BYTES - 1;
    }
    timePs += delaysPs[slot];
    word ^= changes[slot];
    timesNs[at] = originNs + timePs / PS_PER_NS;
    words[at] = word;
  }
  return { timesNs, words };
}
