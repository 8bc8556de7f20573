import { openCapture } from '../../../src/ingest/open.js';
import { read } from '../fixtures.js';

const VARIABLES = [
  { name: 'tb.clk', type: 'reg' },
  { name: 'tb.volts', type: 'real' },
  { name: 'tb.state', type: 'string' },
  { name: 'tb.dq [3:0]', width: 4 },
  { name: 'tb.flash.C', aliasOf: 0 },
  { name: 'tb.line [99:0]', type: 'reg', width: 100 },
  { name: 'tb.quiet' },
  { name: 'tb.count [0:20]', type: 'logic', width: 21 },
  { name: 'tb.buffered_clk' },
  { name: 'tb.twice_buffered_clk' },
  { name: 'tb.\\weak/pin' },
  { name: 'tb.flash.DQ [4:1]', width: 4, aliasOf: 3 },
  { name: 'tb.word [63:0]', width: 64 },
  { name: 'tb.last_and_quiet' },
];

/** Every kind of variable and value, with signals that share their changes and others that have none. */
export function busyDump(stepCount) {
  const binary = (value, width) => BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, '0');
  const steps = Array.from({ length: stepCount }, (_, n) => {
    const changes = [
      [1, [0, 7, 8].map((signal) => [signal, String(n & 1)])],
      [
        7,
        [
          [1, String(n / 4)],
          [2, `state${n}`],
          [4, binary(n, 100)],
        ],
      ],
      [2, [[3, n % 6 ? binary(n >> 1, 4) : 'z1xH']]],
      [3, [[6, binary(n * 40_503, 21)]]],
      [4, [[9, '01xzhuwl-'[(n / 4) % 9]]]],
      [5, [[10, binary(BigInt(n) * 0x9e3779b97f4a7c15n, 64)]]],
    ];
    return [n * 5 + (n >> 4) * 300, changes.flatMap(([every, list]) => (n % every === 0 ? list : []))];
  });
  return { variables: VARIABLES, steps };
}

/** The same dump as a VCD, for a tick of 1 ns. */
export function vcdOf({ variables, steps }) {
  const signals = variables.filter(({ aliasOf }) => aliasOf === undefined);
  const declarations = variables.map((variable) => {
    const { name, type = 'wire', width = 1, aliasOf = signals.indexOf(variable) } = variable;
    const scopes = name.split('.');
    const declaration = `$var ${type} ${width} s${aliasOf} ${scopes.pop()} $end `;
    return (
      scopes.map((scope) => `$scope module ${scope} $end `).join('') +
      declaration +
      '$upscope $end '.repeat(scopes.length)
    );
  });
  const change = ([signal, value]) => `${{ real: 'r', string: 's' }[signals[signal].type] ?? 'b'}${value} s${signal}`;
  const body = steps.flatMap(([tick, changes]) => [`#${tick}`, ...changes.map(change)]);
  const lines = [
    '$version Icarus Verilog $end $timescale 1ns $end',
    ...declarations,
    '$enddefinitions $end',
    ...body,
    '',
  ];
  return Buffer.from(lines.join('\n'));
}

/** All that a capture says, but for its format. */
export async function content(input) {
  const { capture, close } = await openCapture(input);
  await close();
  const { rows, timeBase, endNs, notices } = await read(input);
  return { channels: capture.channels, rows, timeBase, endNs, notices };
}
