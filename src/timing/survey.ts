import type { Chip } from '../chip/chip.js';
import { PARAMETERS } from '../chip/parameters.js';
import { type Finding, finding } from '../findings.js';
import type { TimingRow } from '../report.js';
import { formatCount, formatQuantity, listed, tidy } from '../units.js';
import { gradeOf, MET, type Measurement, VIOLATED } from './doubt.js';
import { findBounds, type Situation } from './limits.js';

const MOST_NAMED = 3;

/** The worst measurement of one limit in one situation, on a chip that nothing names. */
export class Sighting {
  readonly worst: Measurement = { value: Number.NaN, low: 0, high: 0, startNs: 0, endNs: 0 };
  private rank = Number.NEGATIVE_INFINITY;

  constructor(
    readonly symbols: readonly string[],
    readonly situation: Situation,
  ) {}

  get seen(): boolean {
    return !Number.isNaN(this.worst.value);
  }

  note(measurement: Measurement, rank: number): void {
    if (this.seen && rank <= this.rank) return;
    this.rank = rank;
    Object.assign(this.worst, measurement);
  }
}

interface Graded {
  readonly name: string;
  readonly sighting: Sighting;
  readonly limit: number | null;
  readonly grade: number;
}

/** The sighting that is worst for one part; null if it has none of their commands. */
function worstOn(part: Chip, sightings: readonly Sighting[], volts: number | undefined): Graded | null {
  let worst: Graded | null = null;
  for (const sighting of sightings) {
    const { symbols, situation } = sighting;
    if (!sighting.seen || (situation.opcode !== null && !part.commands.has(situation.opcode))) continue;
    const { symbol, loosest: limit } = findBounds([part], symbols, situation, volts);
    const grade = gradeOf(sighting.worst, PARAMETERS[symbol].bound, limit, limit);
    if (!worst || grade > worst.grade || (grade === worst.grade && worst.limit === null))
      worst = { name: part.name, sighting, limit, grade };
  }
  return worst;
}

/** Holds the measurements of an unknown chip against the parts that have decoders. */
export class Survey {
  /** `parts` works each chip out only as it is reached. */
  constructor(
    private readonly parts: () => Iterable<Chip>,
    private readonly volts: number | undefined,
  ) {}

  /** How one row's sightings sit with the parts. */
  verdict(sightings: readonly Sighting[]): Pick<TimingRow, 'suits' | 'note'> {
    const results = [...this.parts()].flatMap((part) => worstOn(part, sightings, this.volts) ?? []);
    if (results.every(({ limit }) => limit === null)) return { suits: null, note: null };
    const broken = results.filter(({ grade }) => grade === VIOLATED).map(({ name }) => name);
    const met = results.filter(({ grade }) => grade === MET);
    const open = results.length - met.length - broken.length;
    const total = formatCount(results.length, 'known part');
    if (broken.length === results.length) return { suits: 'none', note: `suits none of ${total}` };
    if (met.length === results.length) return { suits: 'all', note: `suits all of ${total}` };
    if (broken.length === 0 && met.every(({ limit }) => limit === null))
      return { suits: null, note: 'too coarse to hold against the known parts' };
    const note = [
      `suits ${met.length} of ${total}`,
      broken.length > 0 && `breaks the limit of ${broken.length > MOST_NAMED ? broken.length : listed(broken)}`,
      open > 0 && `too near to tell for ${open}`,
    ];
    return { suits: 'some', note: note.filter(Boolean).join('; ') };
  }

  /** For a row that no part allows. It stops at the first part that may, so a healthy bus costs little. */
  warning(symbol: string, sightings: readonly Sighting[]): Finding | null {
    const broken: Graded[] = [];
    if (!sightings.some(({ seen }) => seen)) return null;
    for (const part of this.parts()) {
      const worst = worstOn(part, sightings, this.volts);
      if (worst && worst.grade !== VIOLATED) return null;
      if (worst) broken.push(worst);
    }
    if (broken.length === 0) return null;
    const { rule, unit, bound, description, advice } = PARAMETERS[symbol];
    const sign = bound === 'max' ? -1 : 1;
    const [{ sighting, limit }] = broken.sort((a, b) => sign * ((a.limit ?? 0) - (b.limit ?? 0)));
    const { value, startNs, endNs } = sighting.worst;
    const loosest = `${bound === 'max' ? 'allows' : 'needs'} ${formatQuantity(limit ?? 0, unit)}`;
    const evidence = `${description}: ${formatQuantity(value, unit)} suits none of the ${broken.length} known parts, the loosest of which ${loosest}`;
    const found = finding(rule, 'warning', tidy(startNs), `${evidence}. ${advice}.`);
    return { ...found, parameter: symbol, end_ns: tidy(endNs), measured: tidy(value), limit, unit };
  }
}
