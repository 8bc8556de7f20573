import { expect, it } from 'vitest';
import { PARAMETERS } from '../../src/chip/parameters.js';
import { splitAdvice } from '../../src/diagnose/advice.js';
import { CauseList } from '../../src/diagnose/cause-list.js';
import { finding } from '../../src/findings.js';

const warning = (rule: string) => finding(rule, 'warning', 5, 'It happened. Check the thing.');
const error = (rule: string) => ({ ...warning(rule), severity: 'error' });

function causes(frames, notices = []) {
  const list = new CauseList();
  for (const [index, findings] of frames.entries()) list.add({ index, findings });
  return list.report(notices, frames.length).map(({ rule, index, explains }) => `${rule} #${index} ×${explains}`);
}

it('cuts a finding into evidence and fix', () => {
  expect(new CauseList().report([warning('signal/level')], 3)).toEqual([
    {
      rule: 'signal/level',
      severity: 'warning',
      index: null,
      at_ns: 5,
      explains: 0,
      message: 'It happened',
      fix: 'Check the thing',
    },
  ]);
});

it('ranks power, signal, wiring, mode and protocol in that order, whatever came first', () => {
  const rules = ['protocol/protected', 'protocol/quad-disabled', 'bus/hold-low', 'signal/ringing', 'timing/tVSL'];
  const found = causes(rules.map((rule, at) => [at === 0 ? error(rule) : warning(rule)]));
  expect(found.map((each) => each.split(' ')[0])).toEqual(rules.toReversed());
});

it('ranks an error above a warning of its layer', () => {
  expect(causes([[warning('protocol/page-wrap')], [error('timing/tSHSL')]])).toEqual([
    'timing/tSHSL #1 ×1',
    'protocol/page-wrap #0 ×1',
  ]);
});

it('counts a consequence under its cause, and each transaction once', () => {
  const frames = [
    [warning('protocol/foreign-command'), warning('protocol/unsupported')],
    [],
    [warning('protocol/no-response')],
  ];
  expect(causes(frames)).toEqual(['protocol/foreign-command #0 ×2']);
});

it('lists a symptom that came before its supposed cause', () => {
  const frames = [[warning('protocol/no-response')], [warning('protocol/foreign-command')]];
  expect(causes(frames)).toEqual(['protocol/foreign-command #1 ×1', 'protocol/no-response #0 ×1']);
});

it('lets a fault of the whole bus explain everything, under a rule that has no row', () => {
  const frames = [[error('protocol/wrong-length')], [error('timing/tSHSL')], []];
  expect(causes(frames, [warning('bus/new-rule')])).toEqual(['bus/new-rule #null ×3']);
});

it('takes a capture rule for a cause only where it keeps the bus from being read', () => {
  const slow = [warning('capture/undersampled')];
  expect(causes([slow, slow, []], slow)).toEqual(['capture/undersampled #0 ×2']);
  expect(causes([slow, [], []], slow)).toEqual([]);
  expect(causes([[warning('capture/glitch')]], [warning('capture/assumed')])).toEqual([]);
});

it('takes no info for a cause', () => {
  expect(causes([[{ ...warning('protocol/unsupported'), severity: 'info' }]])).toEqual([]);
});

it.each([
  ['WEL is 0. Write Enable at #3 was lost. Send 06h. It is cheap.', 'Send 06h. It is cheap.'],
  ['It is in QPI. After a restart, send FFh.', 'After a restart, send FFh.'],
  ['Set Burst with Wrap took 1.5 ns.', ''],
  ['It holds 00h. Erase the sector first.', 'Erase the sector first.'],
])('finds the advice in "%s"', (message, advice) => {
  expect(splitAdvice(message).advice).toBe(advice);
});

it('finds the advice of every timing limit', () => {
  const missed = Object.values(PARAMETERS).filter(({ advice }) => splitAdvice(`Too short. ${advice}.`).advice === '');
  expect(missed).toEqual([]);
});
