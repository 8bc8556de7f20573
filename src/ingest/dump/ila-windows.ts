import {
  ALL_UNKNOWN,
  bankCountOf,
  bankOf,
  type Capture,
  type Channel,
  type EdgeBlock,
  levelBitOf,
} from '../capture.js';
import { EdgeWriter } from '../edge-writer.js';
import { newIlaWindow } from '../text/faults.js';

/** Vivado's ILA toggles `marker` as each window starts. Unknown levels before it keep two windows' frames apart. */
export function separateWindows(capture: Capture, marker: Channel): Capture {
  const { blocks, timeBase, notices } = capture;
  const bankCount = bankCountOf(capture.channels);
  const levels = new Int32Array(bankCount).fill(ALL_UNKNOWN);
  const writer = new EdgeWriter(bankCount);
  const bit = levelBitOf(marker);
  let windows = 1;

  function breakOff(timeNs: number): void {
    while (writer.count > 0 && writer.timesNs[writer.count - 1] === timeNs) writer.count--;
    for (const bank of levels.keys()) writer.push(timeNs - (timeBase.periodNs ?? 0) / 2, ALL_UNKNOWN, bank);
    for (const [bank, word] of levels.entries()) writer.push(timeNs, word, bank);
    if (++windows === 2) notices.push(newIlaWindow('here', timeNs));
  }

  async function* separated(): AsyncGenerator<EdgeBlock> {
    for await (const { count, timesNs, words, banks } of blocks) {
      for (let row = 0; row < count; row++) {
        const bank = banks ? banks[row] : 0;
        const toggled = bank === bankOf(marker) && (levels[bank] ^ words[row]) & ~(levels[bank] >>> 16) & bit;
        levels[bank] = words[row];
        if (toggled) breakOff(timesNs[row]);
        else writer.push(timesNs[row], words[row], bank);
      }
      yield writer.take();
    }
  }
  capture.blocks = separated();
  return capture;
}
