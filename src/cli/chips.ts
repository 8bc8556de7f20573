import { chipList, chipText } from '../export/chips/text.js';
import { loadChips } from '../pipeline/chips.js';
import type { Terminal } from './terminal.js';

export async function chips(
  name: string | undefined,
  decoders: string[] | undefined,
  terminal: Terminal,
): Promise<void> {
  const registry = await loadChips(decoders);
  const paint = terminal.paint('stdout');
  await terminal.printLines(name === undefined ? chipList(registry.all, paint) : chipText(registry.find(name), paint));
}
