/** The AC tables, typed from the datasheets: times in ns and rates in MHz. A pair is below 3.0 V, then from 3.0 V. */
export const us = 1e3;
export const ms = 1e6;
export const s = 1e9;

// biome-ignore format: a row of the table to a few lines
const W25Q80DV = {
  FR: 104, fR: 50, tCLH: 4, tCLL: 4, tCRLH: 6, tCRLL: 6,
  tSLCH: 5, tCHSL: 5, tCHSH: 3, tSHCH: 3, tSHSL: 50, tDVCH: 2, tCHDX: 3, tCLQV: 6, tCLQX: 0, tSHQZ: 7,
  tHLCH: 5, tCHHH: 5, tHHCH: 5, tCHHL: 5, tHHQX: 7, tHLQZ: 12, tWHSL: 20, tSHWL: 100,
  tDP: 3 * us, tRES1: 3 * us, tRES2: 1.8 * us, tSUS: 20 * us, tRST: 30 * us,
  tW: 15 * ms, tPP: 3 * ms, tSE: 300 * ms, tBE1: 800 * ms, tBE2: 1000 * ms, tCE: 6 * s,
};

const HOLD = { tHLCH: 5, tCHHH: 5, tHHCH: 5, tCHHL: 5, tHHQX: 7, tHLQZ: 12 };
const WRITE_PROTECT = { tWHSL: 20, tSHWL: 100 };
/** 45% of the period at 104 and at 133 MHz. */
const PULSE = [4.32, 3.38];

// biome-ignore format: a row of the table to a few lines
const W25Q32JV = {
  FR: [104, 133], fR: 50, tCLH: PULSE, tCLL: PULSE, tCRLH: PULSE, tCRLL: PULSE,
  tSLCH: 5, tCHSL: 5, tDVCH: 2, tCHDX: 3, tCHSH: 3, tSHCH: 3, tSHSL1: 10, tSHSL2: 50, tSHQZ: 7, tCLQV: 6, tCLQX: 1.5,
  tDP: 3 * us, tRES1: 3 * us, tRES2: 1.8 * us, tSUS: 20 * us, tRST: 30 * us, tRESET: 1 * us,
  tW: 15 * ms, tPP: 3 * ms, tSE: 400 * ms, tBE1: 1600 * ms, tBE2: 2000 * ms, tCE: 50 * s,
};
const W25Q128JV = { ...W25Q32JV, tSLCH: 3, tCHSL: 3, tDVCH: 1, tCHDX: 2, ...WRITE_PROTECT, tCE: 200 * s };

// biome-ignore format: a row of the table to a few lines
const W25Q32FV = {
  FR: 104, fR: 50, tCLH: 4, tCLL: 4, tCRLH: 8, tCRLL: 8,
  tSLCH: 5, tCHSL: 5, tDVCH: 2, tCHDX: 3, tCHSH: 3, tSHCH: 3, tSHSL: 50, tSHQZ: 7, tCLQV: 7, tCLQX: 2,
  ...HOLD, ...WRITE_PROTECT,
  tDP: 3 * us, tRES1: 3 * us, tRES2: 1.8 * us, tSUS: 20 * us, tRST: 30 * us, tRESET: 1 * us,
  tW: 15 * ms, tPP: 3 * ms, tSE: 400 * ms, tBE1: 1600 * ms, tBE2: 2000 * ms, tCE: 50 * s,
};

// The loosest of the three temperature grades. The rates that depend on a register are in decoders/gigadevice.test.ts.
// biome-ignore format: a row of the table to a few lines
const GD25Q64E = {
  fR: 80, tCLH: PULSE, tCLL: PULSE,
  tSLCH: 5, tCHSH: 5, tSHCH: 5, tCHSL: 5, tSHSL: 20, tSHQZ: 6, tCLQX: 1.2, tDVCH: 2, tCHDX: 2, tCLQV: 7,
  tHLCH: 5, tHHCH: 5, tCHHH: 5, tCHHL: 5, tHLQZ: 6, tHHQX: 6, ...WRITE_PROTECT,
  tDP: 3 * us, tRES1: 20 * us, tRES2: 20 * us, tSUS: 20 * us, tRS: 100 * us, tRST: 30 * us,
  tW: 30 * ms, tPP: 4 * ms, tSE: 800 * ms, tBE1: 1.6 * s, tBE2: 3 * s, tCE: 120 * s,
};

const without = (table: object, ...symbols: string[]) =>
  Object.fromEntries(Object.entries(table).filter(([symbol]) => !symbols.includes(symbol)));

// biome-ignore format: a row of the table to a few lines
export const DATASHEETS: Record<string, Record<string, number | number[]>> = {
  W25Q64FV: {
    FR: [80, 104], fR: [33, 50], tCLH: 4, tCLL: 4, tCRLH: 6, tCRLL: 6,
    tSLCH: 5, tCHSL: 5, tCHSH: 5, tSHCH: 5, tSHSL1: 10, tSHSL2: 50, tDVCH: 2, tCHDX: 3, tCLQV: 7, tCLQX: 0, tSHQZ: 7,
    tHLCH: 5, tCHHH: 5, tHHCH: 5, tCHHL: 5, tHHQX: 7, tHLQZ: 12, tWHSL: 20, tSHWL: 100,
    tDP: 3 * us, tRES1: 3 * us, tRES2: 3 * us, tSUS: 20 * us, tRST: 30 * us,
    tW: 20 * ms, tPP: 3 * ms, tSE: 400 * ms, tBE1: 1600 * ms, tBE2: 2000 * ms, tCE: 100 * s,
  },
  W25Q128FV: {
    FR: 104, fR: 50, tCLH: 4, tCLL: 4, tCRLH: 8, tCRLL: 8,
    tSLCH: 5, tCHSL: 5, tCHSH: 3, tSHCH: 3, tSHSL1: 10, tSHSL2: 50, tDVCH: 2, tCHDX: 3,
    tCLQV1: [7, 6], tCLQV2: [8.5, 7.5], tCLQX: 2, tSHQZ: 7,
    tHLCH: 5, tCHHH: 5, tHHCH: 5, tCHHL: 5, tHHQX: 7, tHLQZ: 12, tWHSL: 20, tSHWL: 100,
    tDP: 3 * us, tRES1: 3 * us, tRES2: 1.8 * us, tSUS: 20 * us, tRST: 30 * us, tRESET: 1 * us,
    tW: 15 * ms, tPP: 3 * ms, tSE: 400 * ms, tBE1: 1600 * ms, tBE2: 2000 * ms, tCE: 200 * s,
  },
  W25R64JV: {
    FR: [104, 133], fR: 50, tCLH: 3.4, tCLL: 3.4, tCRLH: 8, tCRLL: 8,
    'FR in RPMC': 80, 'tCLH in RPMC': 5, 'tCLL in RPMC': 5, 'tSHQZ in RPMC': 8.5, 'tSHSL2 in RPMC': 50,
    tSLCH: 5, tCHSL: 5, tCHSH: 3, tSHCH: 3, tSHSL1: 10, tSHSL2: 50, tDVCH: 2, tCHDX1: 3, tCHDX2: 5,
    tCLQV1: [7, 6], tCLQV2: [8.5, 7.5], 'tCLQV2 in RPMC': [8.5, 7.5], tCLQX: 2, tSHQZ: 7,
    tDP: 3 * us, tRES1: 3 * us, tRES2: 1.8 * us, tSUS: 20 * us, tRST: 30 * us, tRESET: 1 * us,
    tKEY: 250 * us, tHMAC: 75 * us, tINC1: 200 * us, tINC2: 250 * ms, tREQ: 120 * us,
    tW: 15 * ms, tPP: 3 * ms, tSE: 400 * ms, tBE1: 1600 * ms, tBE2: 2000 * ms, tCE: 100 * s,
  },
  'W25Q64ESDR-TD': {
    Fc: [108, 120], fR: 100, tCLH: 3.5, tCLL: 3.5,
    tSLCH: 4, tCHSH: 2, tSHCH: 1, tCHSL: 0, tSHSL: 4, tSHQZ: 2, tCLQX: 0, tDVCH: 3, tCHDX: 1, tCLQV: 11.5,
    tHLCH: 2, tHHCH: 1, tCHHL: 0, tCHHH: 2, tHLQZ: 2, tHHQZ: 1, tWHSL: 1, tSHWL: 3,
    tDP: 0.22 * us, tRES1: 18 * us, tRES2: 18 * us, tESL: 30 * us, tES: 0.22 * us, tERS: 0.22 * us,
    tRST: 0.38 * ms, tRESET: 1 * us,
    tW: 30 * ms, tPP: 2.4 * ms, tSE: 300 * ms, 'tBE of 32 KiB': 1.6 * s, 'tBE of 64 KiB': 2 * s, tCE: 60 * s,
  },
  W25Q80DV,
  W25Q80DL: { ...W25Q80DV, FR: 80, fR: 33 },
  W25Q16JV: { ...W25Q128JV, tCE: 25 * s },
  W25Q32JV,
  W25Q64JV: { ...W25Q128JV, tCE: 100 * s },
  W25Q128JV,
  W25Q256JV: { ...without(W25Q32JV, 'tCLQV'), tCLQV1: 6, tCE: 400 * s },
  'W25Q64JV-DTR': { ...W25Q128JV, ...HOLD, tCE: 100 * s },
  'W25Q128JV-DTR': { ...W25Q128JV, ...HOLD },
  'W25Q512JV-DTR': {
    ...without(W25Q32JV, 'tCLQV', 'tCRLH', 'tCRLL'), ...HOLD, ...WRITE_PROTECT,
    tSLCH1: 10, tSHQZ: 10, tCLQV1: 6.5, tHHQX: 8, tPP: 3.5 * ms, tCE: 1000 * s,
  },
  W25Q32FV,
  W25Q256FV: { ...W25Q32FV, tCE: 400 * s },
  W25Q64FW: {
    ...without(W25Q32FV, 'tSHSL', 'tCLQV'),
    tSHSL1: 10, tSHSL2: 50, tCLQV1: 6, tCLQV2: 7.5, tW: 25 * ms, tPP: 5 * ms, tCE: 100 * s,
  },
  GD25Q16C: {
    ...GD25Q64E, tCLH: 4, tCLL: 4, tCLQX: 0.7, tCLQV: 8, tHLQZ: 7, tHHQX: 7, tDP: 20 * us,
    tW: 40 * ms, tPP: 6 * ms, tSE: 500 * ms, tBE1: 2 * s, tBE2: 4 * s, tCE: 40 * s,
  },
  GD25Q32E: { ...without(GD25Q64E, 'fR'), fR1: 80, tCLH: [3.75, 3.38], tCLL: [3.75, 3.38], tCE: 60 * s },
  GD25Q64E,
  GD25Q128E: { ...GD25Q64E, tRLRH: 1 * us, tCE: 200 * s },
};
