import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** Each call's last buffer lives until a full collection, so at the default 16 KiB they pile up. */
const chunkSize = 2048;

/** The copy lets go of the larger buffer that zlib wrote into. */
export const pack = (content: Uint8Array | string): Uint8Array =>
  new Uint8Array(deflateRawSync(content, { level: 3, chunkSize }));
export const unpack = (packed: Uint8Array): Buffer => inflateRawSync(packed, { chunkSize });

/** Remembers what `make` gave for the `capacity` keys used last. */
export function cached<Key, Value>(capacity: number, make: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  let newest: { key: Key; value: Value } | null = null;
  return (key) => {
    if (newest?.key === key) return newest.value;
    const value = values.get(key) ?? make(key);
    values.delete(key);
    values.set(key, value);
    if (values.size > capacity) values.delete(values.keys().next().value as Key);
    newest = { key, value };
    return value;
  };
}
