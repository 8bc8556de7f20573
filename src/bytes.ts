export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function isBlank(data: Uint8Array, byte = 0xff): boolean {
  for (let offset = 0; offset < data.length; offset++) if (data[offset] !== byte) return false;
  return true;
}
