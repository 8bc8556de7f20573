import type { Options } from '../../src/options.js';
import { type Board, onBoard, waveformFile, waveformsOf } from '../support/instruments/index.js';
import { run } from '../support/run.js';
import { bus, type Drawing, type Driver } from '../support/waveform/index.js';

export const FOUR = ['CS', 'CLK', 'IO0', 'IO1'];
export const DATA = 'a55a3c96';

/** The host's pins are driven while the bus is idle, and IO1 is left to its pull-up. */
export const host = (timing = {}) => bus({ idle: '0z11', ...timing }).wait(200);
export const idAndRead = (timing = {}, id?: string) => host(timing).jedecId(id).fastRead(0x012345, DATA).wait(300);

export const recordOf = (drawing: Drawing, board: Board = {}) =>
  waveformFile('AG10', waveformsOf(onBoard(drawing, board), 'CH'));

/** Runs a record of these pins. `faults` has each error and warning about the board. */
export async function scope(traffic: Driver | Drawing, board: Board = {}, options: Options = {}, pins = FOUR) {
  const result = await run(recordOf(traffic.draw().pick(...pins), board), options);
  const { findings, timing } = result.check;
  const bad = findings.filter(({ rule, severity }) => severity !== 'info' && !rule.startsWith('capture/'));
  return {
    ...result,
    faults: [...new Set(bad.map(({ rule, severity }) => `${severity} ${rule}`))],
    notes: findings.map(({ message }) => message).join('\n'),
    data: result.transactions.map(({ data }) => data),
    row: (rule: string) => timing.findLast((row) => row.rule === `timing/${rule}` && row.count > 0),
    found: (rule: string) => findings.find((each) => each.rule === rule),
  };
}
