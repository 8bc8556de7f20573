import { expect, test } from 'vitest';
import { formatTime } from '../../../src/export/text/time.js';

test.each([
  [0, '0 ns'],
  [-0.2, '0 ns'],
  [520.4, '520 ns'],
  [999.6, '1.000 µs'],
  [-1520, '-1.520 µs'],
  [12_000_678, '12.000678 ms'],
  [3_600_000_000_250, '3600.000000250 s'],
])('%d ns reads %s', (ns, text) => expect(formatTime(ns)).toBe(text));
