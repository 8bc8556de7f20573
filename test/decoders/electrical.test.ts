import { describe, expect, it } from 'vitest';
import { catalog } from '../../decoders/index.js';

const us = 1e3;
const ms = 1e6;

/** Volts are at a supply of 3 V, or 1.8 V for the W25Q64FW and the N25Q256A. */
const WINBOND = {
  vil: 0.9,
  vih: 2.1,
  pinRange: [-0.6, 3.4],
  transient: [-2, 5, 20],
  inputReference: [0.3, 0.7],
  tCLCH: 0.1,
  tVSL: 20 * us,
  tPUW: 5 * ms,
};
const GIGADEVICE = { ...WINBOND, vil: 0.6, inputReference: [0.2, 0.7], tCLCH: 0.2, tVSL: 1.8 * ms, tPUW: undefined };
const MACRONIX = { ...WINBOND, vil: 0.8, pinRange: [-0.5, 4.6], tVSL: 800 * us, tPUW: undefined };
const MICRON = { ...WINBOND, pinRange: [-0.6, 3.6], tPUW: undefined };
/** These may be polled while tVSL runs. */
const N25Q = { ...MICRON, earlyPolls: true };

const MICROCHIP = {
  ...WINBOND,
  vil: 0.8,
  pinRange: [-0.5, 3.5],
  inputReference: [0.4, 0.6],
  outputReference: [0.4, 0.6],
  tVSL: 100 * us,
  tPUW: 100 * us,
};
const ADESTO = { ...WINBOND, pinRange: [-0.6, 4.1], transient: undefined, inputReference: undefined, tPUW: 10 * ms };

const TABLES = {
  'W25Q16JV W25Q32FV W25Q32JV W25Q64FV W25Q64JV W25R64JV W25Q64JV-DTR': WINBOND,
  'W25Q128FV W25Q128JV W25Q128JV-DTR W25Q256FV W25Q256JV W25Q512JV-DTR': WINBOND,
  W25Q80DV: { ...WINBOND, tVSL: 10 * us },
  W25Q64FW: { ...WINBOND, vil: 0.54, vih: 1.26, pinRange: [-0.6, 2.4], transient: [-1, 2.8, 20] },
  'W25Q64ESDR-TD': {
    ...WINBOND,
    vil: 0.6,
    vih: 2.4,
    pinRange: [-0.5, 4],
    inputReference: undefined,
    tVSL: 1 * ms,
    tPUW: undefined,
  },
  GD25Q16C: { ...GIGADEVICE, tCLCH: 0.1 },
  'GD25Q32E GD25Q64E GD25Q128E': GIGADEVICE,
  'MX25L1605D MX25L3205D MX25L6405D MX25L1606E': { ...MACRONIX, vil: 0.9, tVSL: 200 * us },
  'MX25L3233F MX25L6433F': MACRONIX,
  'MX25L12833F MX25L12835F MX25L25635F': { ...MACRONIX, pinRange: [-0.5, 3.5] },
  MX25R1635F: { ...MACRONIX, vil: 0.6, vih: 2.4, pinRange: [-0.5, 3.5], transient: [-1, 4, 20] },
  M25P16: { ...MICRON, tVSL: 30 * us, tPUW: 1 * ms },
  N25Q128A: { ...N25Q, transient: undefined, tVSL: 150 * us },
  N25Q256A: { ...N25Q, vil: 0.54, vih: 1.26, pinRange: [-0.6, 2.4], transient: [-1, 2.8, 10], tVSL: 150 * us },
  MT25QL512ABB: { ...N25Q, transient: [-2, 5.6, 20], tVSL: 300 * us },
  'IS25LP032 IS25LP064 IS25LP128': { ...WINBOND, pinRange: [-0.5, 3.5], tVSL: 1 * ms, tPUW: 1 * ms },
  'S25FL128L S25FL256L': {
    ...WINBOND,
    pinRange: [-0.5, 3.5],
    transient: [-1, 4, 20],
    inputReference: undefined,
    tVSL: 300 * us,
    tPUW: undefined,
  },
  'SST25VF016B SST26VF032B': MICROCHIP,
  'AT25SF081 AT25SF161': ADESTO,
  PY25Q64HA: { ...WINBOND, pinRange: [-0.6, 4.1], transient: [-1, 4, 20], tVSL: 2.5 * ms, tPUW: undefined },
  XM25QH16C: { ...WINBOND, vil: 0.6, vih: 2.4, inputReference: [0.2, 0.8], tVSL: 1 * ms, tPUW: undefined },
  EN25Q32B: { ...WINBOND, vil: 0.6, pinRange: [-0.5, 4], transient: [-2, 4.5, 20], tVSL: 10 * us, tPUW: 1 * ms },
};

describe('the electrical table', () => {
  const cases = Object.entries(TABLES).flatMap(([names, table]) => names.split(' ').map((name) => [name, table]));

  it.each(cases)('of the %s is that of its datasheet', (name, table) => {
    const { vil, vih, pinRange, transient, ...rest } = catalog.parts.find((part) => part.name === name).electrical;
    const supply = ['W25Q64FW', 'N25Q256A'].includes(name) ? 1.8 : 3;
    const inVolts = ({ vcc = 0, volts = 0 }) => Number((vcc * supply + volts).toFixed(3));
    expect({
      ...rest,
      vil: inVolts(vil),
      vih: inVolts(vih),
      pinRange: pinRange.map(inVolts),
      transient: transient && [...transient.range.map(inVolts), transient.ns],
    }).toEqual(table);
  });

  it('is there for every built-in part', () => {
    expect(catalog.parts.filter((part) => !part.electrical && !part.extends).map(({ name }) => name)).toEqual([]);
  });
});
