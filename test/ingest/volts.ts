import { openCapture } from '../../src/ingest/open.js';

/** Reads a record in volts to its end. `logic` has a time and the levels for each change of the logic channels. */
export async function readVolts(input, options = {}) {
  let result = null;
  const digitize = async (record) => {
    const times = [];
    const volts = record.analogChannels.map(() => []);
    const logic = new Map();
    const words = [];
    const letter = ({ slot }) => {
      const word = (words[slot >> 4] ?? 0xffff0000) >>> (slot & 15);
      return '01xz'[(word & 1) + ((word >> 15) & 2)];
    };
    for await (const block of record.samples) {
      for (let at = 0; at < block.count; at++) {
        times.push(Number(block.timesNs[at].toFixed(6)) + 0);
        for (const [channel, list] of volts.entries()) list.push(Number(block.volts[channel][at].toFixed(5)) + 0);
      }
      for (let row = 0; row < (block.logic?.count ?? 0); row++) {
        words[block.logic.banks?.[row] ?? 0] = block.logic.words[row];
        logic.set(block.logic.timesNs[row], record.logicChannels.map(letter).join(''));
      }
    }
    result = {
      format: record.format,
      origin: record.origin,
      periodNs: record.periodNs,
      tickNs: record.tickNs,
      names: record.analogChannels.map(({ name }) => name),
      indexes: record.analogChannels.map(({ index }) => index),
      logicNames: record.logicChannels.map(({ name }) => name),
      notices: record.notices.map(({ severity, rule }) => `${severity} ${rule}`),
      logic: [...logic].map(([timeNs, levels]) => `${timeNs} ${levels}`),
      times,
      volts,
    };
    return { blocks: [], notices: [] };
  };
  const opened = await openCapture(
    typeof input === 'string' && input.includes('\n') ? Buffer.from(input) : input,
    options,
    digitize,
  );
  await opened.close();
  return result;
}
