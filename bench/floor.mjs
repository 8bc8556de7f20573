// The least that any decoder on Node must do: start, inflate or read the file, and look at each byte once.
import { openSync, readFileSync, readSync } from 'node:fs';
import { gunzipSync, inflateRawSync } from 'node:zlib';

const DIRECTORY_END = Buffer.from('PK\x05\x06', 'latin1');
const COMMA = 0x2c;
const MiB = 1 << 20;

function* zipMembers(zip) {
  const end = zip.lastIndexOf(DIRECTORY_END);
  let entry = zip.readUInt32LE(end + 16);
  for (let left = zip.readUInt16LE(end + 10); left > 0; left--) {
    const local = zip.readUInt32LE(entry + 42);
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    const stored = zip.subarray(start, start + zip.readUInt32LE(entry + 20));
    yield zip.readUInt16LE(entry + 10) === 0 ? stored : inflateRawSync(stored, { chunkSize: MiB });
    entry += 46 + zip.readUInt16LE(entry + 28) + zip.readUInt16LE(entry + 30) + zip.readUInt16LE(entry + 32);
  }
}

function* pieces(file) {
  const buffer = Buffer.alloc(MiB);
  for (let length = readSync(file, buffer); length > 0; length = readSync(file, buffer))
    yield buffer.subarray(0, length);
}

const [path] = process.argv.slice(2);
let found = 0;

function countChanges(bytes) {
  for (let at = 1; at < bytes.length; at++) found += bytes[at] === bytes[at - 1] ? 0 : 1;
}

function countCommas(bytes) {
  for (let at = 0; at < bytes.length; at++) found += bytes[at] === COMMA ? 1 : 0;
}

const start = Buffer.alloc(2);
const file = openSync(path);
readSync(file, start, 0, 2, 0);
const magic = start.toString('latin1');
if (magic === 'PK') for (const member of zipMembers(readFileSync(path))) countChanges(member);
else if (magic === '\x1f\x8b') countCommas(gunzipSync(readFileSync(path)));
else for (const piece of pieces(file)) countCommas(piece);
console.log(found);
