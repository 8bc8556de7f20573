import { chipList, searchChips } from '../export/chips/list.js';
import { chipText } from '../export/chips/text.js';
import { loadChips } from '../pipeline/chips.js';
import type { Terminal } from './terminal.js';

/** Lists the chips, or those that a search finds. A whole name or an ordering code gives that chip's page. */
export async function chips(
  text: string | undefined,
  decoders: string[] | undefined,
  terminal: Terminal,
): Promise<void> {
  const registry = await loadChips(decoders);
  const paint = terminal.paint('stdout');
  const found = text === undefined ? registry.all : searchChips(registry.all, text);
  const isName = found.length === 0 || found.some(({ name }) => name.toLowerCase() === text?.toLowerCase());
  const page = text !== undefined && isName;
  await terminal.printLines(page ? chipText(registry.find(text), paint) : chipList(found, paint));
}
