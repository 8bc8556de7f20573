import type { Traffic } from '../report.js';
import type { Decoded } from '../transaction.js';
import { KiB, tidy } from '../units.js';

const SECTOR = 4 * KiB;
const MOST_ERASED = 5;

interface Entry {
  opcode: number | null;
  name: string;
  lanes: string;
  count: number;
  ns: number;
}

/** Totals of what crossed the bus. Bytes count only where the chip acted on the command. */
export class TrafficCounter {
  transactions = 0;
  private readonly bytes = { read: 0, program: 0, erase: 0 };
  private readonly commands = new Map<string, Entry>();
  private last: Entry | null = null;
  /** How much the count of erases steps up or down at each sector, so that a chip erase costs two entries. */
  private readonly eraseSteps = new Map<number, number>();

  add({ opcode, name, lanes, startNs, endNs, kind, range, data, ignored, doubtful }: Decoded): void {
    this.transactions++;
    const { last } = this;
    const entry =
      last?.opcode === opcode && last.name === name && last.lanes === lanes ? last : this.entry(opcode, name, lanes);
    entry.count++;
    if (opcode !== null) entry.ns += endNs - startNs;
    if (!range || ignored || doubtful) return;
    if (kind === 'read' || kind === 'program') this.bytes[kind] += data.length;
    if (kind !== 'erase') return;
    this.bytes.erase += range.end - range.start;
    this.step(Math.floor(range.start / SECTOR), 1);
    this.step(Math.ceil(range.end / SECTOR), -1);
  }

  report(waitingNs: number): Traffic {
    const lanesNs: Record<string, number> = {};
    const commands = new Map<string, Traffic['commands'][number]>();
    for (const { opcode, name, count, lanes, ns } of this.commands.values()) {
      const key = `${opcode} ${name}`;
      if (ns > 0) lanesNs[lanes] = tidy((lanesNs[lanes] ?? 0) + ns);
      commands.set(key, { opcode, name, count: count + (commands.get(key)?.count ?? 0) });
    }
    return {
      transactions: this.transactions,
      bytes_read: this.bytes.read,
      bytes_programmed: this.bytes.program,
      bytes_erased: this.bytes.erase,
      lanes_ns: lanesNs,
      waiting_ns: tidy(waitingNs),
      commands: [...commands.values()].sort((a, b) => b.count - a.count),
      most_erased: this.mostErased(),
    };
  }

  private entry(opcode: number | null, name: string, lanes: string): Entry {
    const key = `${opcode} ${lanes} ${name}`;
    this.last = this.commands.get(key) ?? { opcode, name, lanes, count: 0, ns: 0 };
    this.commands.set(key, this.last);
    return this.last;
  }

  private step(sector: number, by: number): void {
    this.eraseSteps.set(sector, (this.eraseSteps.get(sector) ?? 0) + by);
  }

  private mostErased(): Traffic['most_erased'] {
    const steps = [...this.eraseSteps].sort(([a], [b]) => a - b);
    const sectors: Traffic['most_erased'] = [];
    let count = 0;
    for (const [at, [first, by]] of steps.entries()) {
      count += by;
      const end = Math.min(steps.at(at + 1)?.[0] ?? first, first + MOST_ERASED);
      for (let sector = first; sector < end && count > 0; sector++) sectors.push({ address: sector * SECTOR, count });
    }
    return sectors.sort((a, b) => b.count - a.count).slice(0, MOST_ERASED);
  }
}
