import type { Trace } from '../traces.js';
import { type PinName, readPinName } from './names.js';

/** A channel under one of its names. */
export interface Signal<Name extends PinName | null = PinName | null> {
  readonly trace: Trace;
  readonly name: Name;
  /** The vector that it is a bit of, that vector's width, and its place there. */
  readonly vector: string | null;
  readonly width: number;
  readonly index: number;
}

export interface Scope {
  /** Such as `tb.dut.`. */
  readonly path: string;
  readonly signals: readonly Signal[];
}

/** A structure's fields are dumped as a scope of their own: `dq.o`, `dq.oe`. */
const FIELD = /(?<=(?:^|[._])(?:dq|s?io|sd|data|sck|s?clk|cs|cs_?[nb])_?\d?)\.(?=(?:o|i|oe|out|in|t)(?:\[\d+\])?$)/i;
const ELEMENT = /^(.*)[[(](\d+)[\])]$/;

/** A design's signals, by the scopes in which they have names. */
export function scopesOf(traces: readonly Trace[]): Scope[] {
  const widths = new Map<string, number>();
  const entries = traces.flatMap((trace) =>
    [trace.channel.name, ...trace.channel.aliases].map((full) => {
      const joined = full.replace(FIELD, '_');
      const [, base = joined, index] = ELEMENT.exec(joined) ?? [];
      if (index) widths.set(base, Math.max(widths.get(base) ?? 0, Number(index) + 1));
      return { trace, base, index };
    }),
  );
  const scopes = new Map<string, Signal[]>();
  const names = new Map<string, PinName | null>();
  for (const { trace, base, index } of entries) {
    const path = base.slice(0, base.lastIndexOf('.') + 1);
    const leaf = base.slice(path.length);
    const width = index ? (widths.get(base) ?? 1) : 1;
    if (width > 8) continue;
    const key = `${leaf} ${index} ${width}`;
    if (!names.has(key)) names.set(key, readPinName(leaf, index ? { index: Number(index), width } : null));
    const signals = scopes.get(path) ?? [];
    scopes.set(path, signals);
    signals.push({
      trace,
      name: names.get(key) ?? null,
      vector: width > 1 ? base : null,
      width,
      index: Number(index ?? 0),
    });
  }
  return [...scopes].map(([path, signals]) => ({ path, signals }));
}

export const withRole = <Role extends PinName['role']>({ signals }: Scope, role: Role) =>
  signals.filter((signal): signal is Signal<Extract<PinName, { role: Role }>> => signal.name?.role === role);
