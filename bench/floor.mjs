// The least that any decoder on Node must do: start, read or inflate the file, and look at every byte.
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { gunzipSync, inflateRawSync } from 'node:zlib';

const DIRECTORY_END = Buffer.from('PK\x05\x06', 'latin1');

function* zipMembers(zip) {
  const end = zip.lastIndexOf(DIRECTORY_END);
  let entry = zip.readUInt32LE(end + 16);
  for (let left = zip.readUInt16LE(end + 10); left > 0; left--) {
    const local = zip.readUInt32LE(entry + 42);
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    const stored = zip.subarray(start, start + zip.readUInt32LE(entry + 20));
    const chunkSize = Math.max(64, zip.readUInt32LE(entry + 24) + 1);
    yield zip.readUInt16LE(entry + 10) === 0 ? stored : inflateRawSync(stored, { chunkSize });
    entry += 46 + zip.readUInt16LE(entry + 28) + zip.readUInt16LE(entry + 30) + zip.readUInt16LE(entry + 32);
  }
}

function* chunksOf(path) {
  const file = openSync(path);
  const buffer = Buffer.alloc(1 << 20);
  let length = readSync(file, buffer);
  const magic = buffer.toString('latin1', 0, 2);
  if (magic === 'PK') yield* zipMembers(readFileSync(path));
  else if (magic === '\x1f\x8b') yield gunzipSync(readFileSync(path));
  else for (; length > 0; length = readSync(file, buffer)) yield buffer.subarray(0, length);
  closeSync(file);
}

/** Four bytes at a time, which is how idle samples are skipped. */
function countChanges(bytes) {
  const skip = -bytes.byteOffset & 3;
  if (bytes.length < skip + 4) return 0;
  const words = new Int32Array(bytes.buffer, bytes.byteOffset + skip, (bytes.length - skip) >> 2);
  let changes = 0;
  for (let at = 1; at < words.length; at++) if (words[at] !== words[at - 1]) changes++;
  return changes;
}

let changes = 0;
for (const chunk of chunksOf(process.argv[2])) changes += countChanges(chunk);
console.log(changes);
