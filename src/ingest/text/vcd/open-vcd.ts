import type { Capture, ReadOptions } from '../../capture.js';
import { openDump } from '../../dump/open-dump.js';
import { captureOf } from '../blocks.js';
import { Levels } from '../levels.js';
import type { TextInput } from '../text-input.js';
import { VcdBody } from './body.js';
import { VcdHeader } from './header.js';

export async function openVcd(input: TextInput, options: ReadOptions): Promise<Capture> {
  input.splitInto('word');
  const { design, ids } = await VcdHeader.read(input);
  return openDump(design, options, ({ facts, clock, onUndriven }) => {
    const levels = new Levels(facts.channels.length);
    return captureOf(input, new VcdBody(input, ids, levels, clock, facts.notices, onUndriven), facts);
  });
}
