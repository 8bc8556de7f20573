/** Tables of volts, as each maker's instruments write them. */
import { channelCount, type Traces } from './traces.js';

/** As C's `%.2e` writes it. */
export const scientific = (value: number, decimals: number, exponentDigits = 2) =>
  value.toExponential(decimals).replace(/\d+$/, (digits) => digits.padStart(exponentDigits, '0'));
const signed = (text: string) => (text.startsWith('-') ? text : `+${text}`).toUpperCase();
/** As C's `%g` writes it. */
const general = (value: number, digits = 6) => {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4
    ? scientific(rounded, digits - 1).replace(/\.?0*e/, 'e')
    : `${rounded}`;
};

interface Facts {
  /** A cell for each channel, from its number. */
  each(cell: (channel: number) => string | number, delimiter?: string): string;
  start: number;
  step: number;
  count(): number;
}

type Row = (seconds: number, volts: readonly number[], index: number) => string;

const table = (head: (facts: Facts) => string[], row: Row, lineEnd = '\r\n') =>
  function* (traces: Traces): Iterable<string> {
    const { startNs, periodNs } = traces;
    const numbers = Array.from({ length: channelCount(traces) }, (_, n) => n + 1);
    const lines = head({
      each: (cell, delimiter = ',') => numbers.map((n) => cell(n)).join(delimiter),
      start: startNs / 1e9,
      step: periodNs / 1e9,
      count: () => [...traces.rows()].length,
    });
    for (const line of lines) yield line + lineEnd;
    let index = 0;
    for (const volts of traces.rows()) yield row((startNs + index * periodNs) / 1e9, volts, index++) + lineEnd;
  };

const all = (volts: readonly number[], cell: (value: number) => string, delimiter = ',') =>
  volts.map((value) => cell(value)).join(delimiter);

/** The few values that a converter gives are spelled once each, which keeps a long file quick to write. */
const spelled = new Map<number, string>();
const threeDigits = (value: number) => spelled.get(value) ?? spelled.set(value, scientific(value, 2)).get(value) ?? '';

const plainRow: Row = (seconds, volts) => `${general(seconds, 8)},${all(volts, general)}`;
const comma = (text: string) => text.replace('.', ',');

export const TABLES = {
  'Rigol DS1000Z': table(
    ({ each, start, step }) => [
      `X,${each((n) => `CH${n}`)},Start,Increment,`,
      `Sequence,${each(() => 'Volt')},${scientific(start, 6)},${scientific(step, 6)}`,
    ],
    (_, volts, index) => `${index},${all(volts, threeDigits)},`,
  ),
  'Rigol DS1000E': table(
    ({ each }) => [`X,${each((n) => `CH${n}`)},`, `Second,${each(() => 'Volt')},`],
    (seconds, volts) => `${scientific(Math.fround(seconds), 7)},${all(volts, (value) => scientific(value, 5))},`,
  ),
  'Rigol MSO5000': table(
    ({ each }) => [`Time(s),${each((n) => `CH${n}(V)`)}`],
    (seconds, volts) => all([seconds, ...volts], (value) => signed(scientific(value, 6))),
  ),
  'Rigol DHO': table(
    ({ each, start, step }) => [
      `${each((n) => `CH${n}V`)},t0 =${scientific(start, 6)}, tInc = ${scientific(step, 6)},`,
    ],
    (_, volts) => `${all(volts, (value) => scientific(value, 6))},,`,
  ),
  'Keysight InfiniiVision': table(
    ({ each }) => [`x-axis,${each((n) => n)}`, `second,${each(() => 'Volt')}`],
    (seconds, volts) =>
      `${signed((seconds * 1e6).toFixed(5))}E-06,${all(volts, (value) => signed(scientific(value, 9)))}`,
  ),
  'Keysight Infiniium': table(
    ({ each, start, step, count }) => [
      `,${each((n) => `Channel ${n}`)}`,
      `Revision:,${each(() => 0)}`,
      `Points:,${each(count)}`,
      `Count:,${each(() => 1)}`,
      `XInc:,${each(() => scientific(step, 8))}`,
      `XOrg:,${each(() => scientific(start, 8))}`,
      `XUnits:,${each(() => 'Second')}`,
      `YUnits:,${each(() => 'Volt')}`,
      `Time:,${each(() => '14:23:42')}`,
      `Time Tags (Channel 1),${each((n) => `Channel ${n}`)}`,
    ],
    (seconds, volts) => all([seconds, ...volts], (value) => scientific(value, 8).toUpperCase()),
  ),
  'Tektronix MSO6': table(
    ({ each, step, count }) => [
      'Model,MSO64',
      each((n) => `Channel,CH${n}`, ',,'),
      each(() => 'Horizontal Units,s', ',,'),
      each(() => `Sample Interval,${scientific(step, 8)}`, ',,'),
      each(() => `Record Length,${count()}`, ',,'),
      each(() => 'Vertical Units,V', ',,'),
      '',
      `Labels,${each(() => '')}`,
      `TIME,${each((n) => `CH${n}`)}`,
    ],
    (seconds, volts) => all([seconds, ...volts], (value) => scientific(value, 8)),
  ),
  'Tektronix MDO3000': table(
    ({ each, step, count }) => [
      'Model,MDO3014',
      'Firmware Version,1.20',
      '',
      `Horizontal Units,${each(() => 's')}`,
      `Sample Interval,${each(() => general(step))}`,
      `Record Length,${each(count)}`,
      `Probe Attenuation,${each(() => 1)}`,
      `Vertical Units,${each(() => 'V')}`,
      `Vertical Offset,${each(() => 0)}`,
      `Vertical Scale,${each(() => 1)}`,
      `,${each(() => '')}`,
      `Label,${each(() => '')}`,
      `TIME,${each((n) => `CH${n}`)}`,
    ],
    (seconds, volts) => `${scientific(seconds, 6)},${all(volts, general)}`,
  ),
  'Siglent SDS1000X': table(
    ({ each, step, count }) => [
      `Record Length,Analog:${count()}`,
      `Sample Rate,${(1 / step).toFixed(1)}`,
      `Vertical Scale,${each((n) => `CH${n}: 1.00`)}`,
      `Vertical Offset,${each((n) => `CH${n}:0.00000`)}`,
      'Horizontal Scale, 0.000000200',
      `Second,${each(() => 'Volt')}`,
    ],
    (seconds, volts) => `${seconds.toFixed(11)},${all(volts, (value) => value.toFixed(5))}`,
  ),
  'Siglent SDS800X': table(
    ({ each, step, count }) => [
      `Record Length,Analog:${count()}`,
      `Sample Interval,${scientific(step, 6).toUpperCase()}`,
      `Vertical Units,${each(() => 'V')},`,
      'Horizontal Units,s',
      `Source,${each((n) => `CH${n}`)}`,
      `Second,${each(() => 'Value')}`,
    ],
    (seconds, volts) => all([seconds, ...volts], (value) => scientific(value, 6).toUpperCase()),
  ),
  PicoScope: table(
    ({ each }) => [`Time,${each((n) => `Channel ${' ABCDEFGH'[n]}`)}`, `(us),${each(() => '(V)')}`, ''],
    (seconds, volts) => all([seconds * 1e6, ...volts], (value) => value.toFixed(8)),
  ),
  'PicoScope in German': table(
    ({ each }) => [`Zeit;${each((n) => `Kanal ${' ABCDEFGH'[n]}`, ';')}`, `(us);${each(() => '(mV)', ';')}`, ''],
    (seconds, volts) => `${comma((seconds * 1e6).toFixed(8))};${all(volts, (v) => comma((v * 1e3).toFixed(3)), ';')}`,
  ),
  'Rohde & Schwarz RTB': table(
    ({ each }) => [`in s,${each((n) => `C${n} in V`)}`],
    (seconds, volts) => all([seconds, ...volts], (value) => scientific(value, 7).toUpperCase()),
  ),
  'Rohde & Schwarz RTP': table(() => [], plainRow),
  LeCroy: table(
    ({ count }) => [
      'LECROYHDO9404,30152,Waveform',
      `Segments,1,SegmentSize,${count()}`,
      'Segment,TrigTime,TimeSinceSegment1',
      '#1,28-Dec-2020 13:34:10,0                 ',
      'Time,Ampl',
    ],
    plainRow,
  ),
  WaveForms: table(
    ({ each, step, count }) => [
      '#Digilent WaveForms Oscilloscope Acquisition',
      `#Sample rate: ${scientific(1 / step, 0)}Hz`,
      `#Samples: ${count()}`,
      '#Channel 1: Range: 500 mV/div Offset: -1 V',
      '',
      `Time (s),${each((n) => `Channel ${n} (V)`)}`,
    ],
    (seconds, volts) => [seconds, ...volts].join(),
    '\n',
  ),
  Saleae: table(
    ({ each }) => [`Time [s],${each((n) => `Channel ${n - 1}`)}`],
    (seconds, volts) => `${seconds.toFixed(9)},${all(volts, (value) => value.toFixed(3))}`,
    '\n',
  ),
  ngspice: table(
    ({ each }) => [` time            ${each((n) => `v(n${n})`.padEnd(16), '')}`],
    (seconds, volts) => all([seconds, ...volts], (value) => `${scientific(value, 8).padStart(15)} `, ''),
    '\n',
  ),
  LTspice: table(
    ({ each }) => [`time\t${each((n) => `V(n${n})`, '\t')}`],
    (seconds, volts) => `${scientific(seconds, 15, 3)}\t${all(volts, (value) => scientific(value, 6, 3), '\t')}`,
  ),
};

export const tableOf = (maker: keyof typeof TABLES, traces: Traces) => Buffer.from([...TABLES[maker](traces)].join(''));
