import type { ReaderResult } from '../analyzer.js';
import { type ByteSource, type ResourceScope, type SeekableBytes, yieldToEventLoop } from '../bytes/source.js';
import type { Capture, EdgeBlock, ReadOptions } from '../capture.js';
import { openDump } from '../dump/open-dump.js';
import type { TickClock } from '../dump/tick-clock.js';
import { Levels } from '../text/levels.js';
import { MAX_HEADER_BYTES } from '../text/limits.js';
import { ChangeBlock } from './change-block.js';
import { ChangeMerger } from './changes.js';
import { damaged, Fields } from './fields.js';
import { Hierarchy } from './hierarchy.js';
import { type Block, blocksOf, holdsChanges, readHeader, readLayout } from './layout.js';
import { TimeTable } from './times.js';
import { cutShort, lacksChanges, lacksNames, sideFile } from './unfinished.js';
import { seekableFst } from './wrapper.js';

/** Opens GTKWave's Fast Signal Trace. `path` is empty where the bytes come from no file. */
export async function openFst(
  source: ByteSource,
  path: string,
  options: ReadOptions,
  scope: ResourceScope,
): Promise<ReaderResult> {
  const { signal } = scope;
  const file = await seekableFst(source, scope);
  const header = readHeader(file);
  const { cutAt, ...layout } = await readLayout(file, header, signal);
  if (cutAt !== null && layout.changeBlockCount === 0) throw lacksChanges(file, header);
  const hierarchy = new Hierarchy(header);
  if (layout.hierarchy) hierarchy.readBlock(file, layout.hierarchy);
  else {
    const names = await sideFile(path, scope);
    if (!names) throw lacksNames(file, header, path);
    hierarchy.readSideFile(names);
  }

  let progress = 0;
  const capture = openDump(hierarchy.design, options, ({ facts, clock, onUndriven }) => {
    const levels = new Levels(facts.channels.length);
    const { writer } = levels;
    const merger = new ChangeMerger(hierarchy, levels, offTimesNs(file, layout.blackouts, clock), onUndriven);
    const table = new TimeTable(clock, signal);

    async function* play(block: Block): AsyncGenerator<EdgeBlock> {
      const changes = new ChangeBlock(file, block);
      if (!Number.isFinite(merger.nowNs)) merger.open(changes, clock.longToNs(changes.startTicks));
      merger.load(changes);
      let played = 0;
      for await (const timesNs of table.read(changes)) {
        for (let at = 0; at < timesNs.length; ) {
          at = merger.play(timesNs, at);
          progress = (block.start + ((block.end - block.start) * (played + at)) / changes.times.count) / file.size;
          if (at < timesNs.length) yield writer.take();
          await yieldToEventLoop(signal);
        }
        played += timesNs.length;
      }
    }

    async function* blocks(): AsyncGenerator<EdgeBlock> {
      try {
        for await (const block of blocksOf(file, signal)) if (holdsChanges(block)) yield* play(block);
        levels.commit(merger.nowNs);
      } finally {
        // Also hands over the rows before a fault, ahead of its error.
        if (writer.count > 0) yield writer.take();
      }
      progress = 1;
      // Only the header has the last times, if nothing changed after the last flush.
      result.endNs = Math.max(merger.nowNs, clock.longToNs(cutAt === null ? header.endTicks : 0n));
      if (cutAt === null) return;
      facts.notices.push(cutShort(cutAt, header, result.endNs));
    }
    const result: Capture = { ...facts, endNs: null, blocks: blocks() };
    return result;
  });
  return { capture, progress: () => progress };
}

/** The block lists each $dumpon and $dumpoff: a byte that is 0 for off, and the ticks since the last. */
function offTimesNs(file: SeekableBytes, block: Block | null, clock: TickClock): number[] {
  if (!block) return [];
  if (block.end - block.start > MAX_HEADER_BYTES) throw damaged(block.place, 'its list of $dumpoff is too long');
  const fields = new Fields(file.read(block.start, block.end - block.start), block.place);
  const timesNs: number[] = [];
  for (let left = fields.varint(), ticks = 0n; left > 0; left--) {
    const isOff = fields.u8() === 0;
    ticks += fields.longVarint();
    if (isOff) timesNs.push(clock.longToNs(ticks));
  }
  return timesNs.reverse();
}
