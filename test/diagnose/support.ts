import { expect, it } from 'vitest';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';

export const us = 1e3;
export const ms = 1e6;

export const WIRED = { map: 'cs=CS,clk=CLK,io0=IO0,io1=IO1,io2=IO2,io3=IO3', start: 'spi' };

/** With pull-ups unless `idle` says otherwise, so that a chip which doesn't answer reads FFh. */
export const board = (idle = '0111') => bus({ idle, tSHQZ: 1, periodNs: 100, gapNs: 500 });

export const blank = (length: number) => 'ff'.repeat(length);

/** Data that is the same for the same address, and has no FFh or 00h. */
export const content = (address: number, length: number) =>
  Array.from({ length }, (_, at) => 1 + (((address + at) * 37 + ((address + at) >> 8) * 11) % 254));

/** Through an analyzer. `causes` has each as `rule #index ×explains`. */
export async function diagnose(drawing, options = {}) {
  const result = await run(drawing.draw().sample(200e6), { ...WIRED, ...options });
  const { causes } = result.check;
  const listed = causes.map(({ rule, index, explains }) => `${rule} #${index} ×${explains}`);
  return { ...result, causes: listed, first: causes[0] };
}

/** This traffic has exactly these causes, and the first one's evidence and fix match. */
export function shows(title, drawing, expected, evidence = /./, fix = /./, options = {}) {
  it(title, async () => {
    const { causes, first, check } = await diagnose(drawing, options);
    expect(causes).toEqual([expected].flat());
    expect(first.message).toMatch(evidence);
    expect(first.fix).toMatch(fix);
    expect(check.findings).toContainEqual(expect.objectContaining({ rule: first.rule, index: first.index }));
  });
}

export function healthy(title, drawing, options = {}) {
  it(`raises nothing ${title}`, async () => {
    const { causes, rules } = await diagnose(drawing, options);
    expect([...causes, ...rules.filter((rule) => !rule.startsWith('capture/'))]).toEqual([]);
  });
}
