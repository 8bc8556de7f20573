import { catalog } from '../../decoders/index.js';
import type { ChipDefinition } from '../chip/definition.js';
import { Registry } from '../chip/registry.js';

/** The built-in chips, with a user's decoders over them. */
export async function loadChips(decoders: readonly (ChipDefinition | string)[] = []): Promise<Registry> {
  if (decoders.length === 0) return new Registry(catalog);
  const { loadDecoders } = await import('../chip/load.js');
  return new Registry(catalog, await loadDecoders(decoders));
}
