// The pieces that a decoder's schema is made of, each with its own words for a wrong value.
import { z } from 'zod';
import { printable } from '../units.js';
import { suggestion } from './suggestion.js';

/** A schema for each field of T, no more and no fewer, so that the compiler keeps the two in step. */
type Shape<T> = { [K in keyof Required<T>]: z.ZodType<T[K]> };

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export const needs = (what: string, choices: readonly string[] = []) => ({
  error: ({ input }: { input?: unknown }) =>
    input === undefined
      ? `is missing; it must be ${what}`
      : `must be ${what}, not ${shown(input)}${typeof input === 'string' ? suggestion(input, choices) : ''}`,
});

export function fields<T>(shape: Shape<T>) {
  const known = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `is not a field${suggestion(issue.keys[0], known) || `. The fields are ${known.join(', ')}`}`
        : needs('an object').error(issue),
  });
}

export const number = (what: string, fits: (value: number) => boolean) =>
  z.number(needs(what)).refine(fits, needs(what));
export const whole = (least: number, most: number, what = `a whole number from ${least} to ${most}`) =>
  number(what, (value) => Number.isInteger(value) && value >= least && value <= most);
export const oneOf = <const T extends string | number>(values: readonly T[]) =>
  z.literal(values, needs(`one of ${values.join(', ')}`, values.map(String)));
export const list = <T>(item: z.ZodType<T>) => z.array(item, needs('a list'));
export const table = <T>(item: z.ZodType<T>) => z.record(z.string(), item, needs('an object'));

export const text = z.string(needs('text')).refine((value) => value.trim() !== '' && printable(value) === value, {
  error: 'must be one line of text, and not empty',
});
export const flag = z.boolean(needs('true or false'));
export const byte = whole(0, 0xff, 'a number from 0x00 to 0xff');
export const clocks = whole(0, 64);
export const volts = number('a voltage above 0', (value) => value > 0);
export const size = number('a power of two up to 4 GiB, in bytes', (value) => {
  return value >= 1 && value <= 2 ** 32 && 2 ** Math.round(Math.log2(value)) === value;
});

export const address = whole(0, 2 ** 32, 'an address');
