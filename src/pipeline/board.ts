import type { Board } from '../diagnose/sighting.js';
import type { Identity } from '../model/identity/identity.js';

/** Micron's parts take quad commands with no bit to enable them. */
const WITHOUT_QUAD_ENABLE = 'Micron';

/** What hindsight may ask about the chip. Whatever isn't known to be missing may be there. */
export const chipFacts = (identity: () => Identity): Pick<Board, 'isKnownPart' | 'sizeBytes' | 'mayHave'> => ({
  isKnownPart: () => !identity().chip.generic,
  sizeBytes: () => identity().sizeBytes,
  mayHave: (feature) =>
    identity().candidates.some((chip) => {
      const commands = [...chip.commands.values()];
      if (feature === 'qpi') return chip.generic || chip.hasQpi;
      if (feature === 'continuous read') return commands.some(({ continuous }) => continuous);
      if (chip.generic) return identity().report().manufacturer !== WITHOUT_QUAD_ENABLE;
      return chip.roles.quadEnable !== undefined;
    }),
});
