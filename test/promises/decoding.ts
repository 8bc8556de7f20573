import { expect, it } from 'vitest';
import { check, decode } from '../../src/index.js';
import { bus, vcd } from '../support/waveform/index.js';
import { DECODERS } from './released.js';

export const us = 1e3;
export const board = () => bus({ idle: '0111', tSHQZ: 1 });

const WIRED = { map: 'cs=CS,clk=CLK,io0=IO0,io1=IO1,io2=IO2,io3=IO3', start: 'spi', decoders: DECODERS };

/** Decodes a drawing with the frozen decoder files, through the public library alone. */
export async function play(chip, drawing, options = {}) {
  const file = vcd(drawing.draw());
  const all = { ...WIRED, ...(chip && { chip }), ...options };
  const transactions = [];
  for await (const transaction of decode(file, all)) transactions.push(transaction);
  return { transactions, last: transactions.at(-1), report: await check(file, all) };
}

const faultsOf = ({ findings }) =>
  findings.filter(({ rule, severity }) => severity !== 'info' && !rule.startsWith('capture/')).map(({ rule }) => rule);

/** The last frame of `wrong` breaks the rule, and no frame of `right`, which differs in the matter at hand, does. */
export function flags(title, chip, rule, wrong, right, options = {}) {
  it(`${chip}: ${title}`, async () => {
    expect(faultsOf((await play(chip, wrong(board()), options)).last)).toContain(rule);
    expect(faultsOf((await play(chip, right(board()), options)).report)).not.toContain(rule);
  });
}

/** Like `flags`, for one drawing and the two values that make it wrong and right. */
export const flagsWith = (title, chip, rule, draw, wrong, right, options = {}) =>
  flags(
    title,
    chip,
    rule,
    (b) => draw(b, wrong),
    (b) => draw(b, right),
    options,
  );

/** The last frame has these fields. */
export function reads(title, chip, draw, fields) {
  it(`${chip}: ${title}`, async () => {
    expect((await play(chip, draw(board()))).last).toMatchObject(fields);
  });
}
