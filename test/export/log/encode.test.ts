import { expect, test } from 'vitest';
import { createLog } from '../../../src/export/log/create-log.js';
import { encode } from '../../../src/export/log/encode.js';
import { logOf, read } from '../records.js';

test.each([10, 50_000, 1_000_000])('a buffer of %d bytes gives the same log', async (size) => {
  const rows = Array.from({ length: 1000 }, (_, index) => read(index));
  const copies = Array.from(encode(await createLog('text'), rows, Buffer.alloc(size)), (chunk) => Buffer.from(chunk));
  expect(Buffer.concat(copies).toString()).toBe(await logOf('text', [rows]));
});
