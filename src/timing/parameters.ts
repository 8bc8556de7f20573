export interface Parameter {
  /** The family's rule, such as `timing/tSHSL`. */
  readonly rule: string;
  readonly bound: 'min' | 'max';
  readonly unit: 'ns' | 'MHz';
  readonly description: string;
  /** What usually mends a violation. */
  readonly advice: string;
  /** A trace can't say who holds a line, so a broken release time is a warning. */
  readonly unprovable?: true;
}

const limit =
  (bound: Parameter['bound'], unit: Parameter['unit']) =>
  (family: string, description: string, advice: string): Parameter => ({
    rule: `timing/${family}`,
    bound,
    unit,
    description,
    advice,
  });
const least = limit('min', 'ns');
const most = limit('max', 'ns');
const rate = limit('max', 'MHz');

const SLOWER = 'Lower the clock rate';
const PULSE = 'Lower the clock rate, or even out its duty cycle';
const DESELECT = "Raise the controller's /CS high time";
const IDLE_CLOCK = 'Keep the clock still around /CS edges';
const DATA_HOLD = 'Change data on the falling edge, and check the skew between CLK and data';
const LATE = 'Check the load, the drive strength and the skew between probes';
const HOLD = 'Move /HOLD further from the rising clock edge';
const WAIT = 'Wait longer before the next command';
const WORN = 'Check the supply; a worn or counterfeit chip is also slow';

/** Every limit that can be judged, by its datasheet symbol, in the order of the report. */
export const PARAMETERS: Readonly<Record<string, Parameter>> = {
  FR: rate('fCLK', 'Clock rate', SLOWER),
  Fc: rate('fCLK', 'Clock rate', SLOWER),
  fR: rate('fCLK', 'Clock rate of Read Data', `${SLOWER}, or use Fast Read (0Bh)`),
  tCLH: least('tCLH', 'Clock high', PULSE),
  tCRLH: least('tCLH', 'Clock high in Read Data', PULSE),
  tCLL: least('tCLL', 'Clock low', PULSE),
  tCRLL: least('tCLL', 'Clock low in Read Data', PULSE),
  tSLCH: least('tSLCH', '/CS low to first clock', "Raise the controller's /CS setup time"),
  tCHSH: least('tCHSH', 'Last clock to /CS high', "Raise the controller's /CS hold time"),
  tSHCH: least('tSHCH', '/CS high to next clock', IDLE_CLOCK),
  tCHSL: least('tCHSL', 'Idle clock to /CS low', IDLE_CLOCK),
  tSHSL: least('tSHSL', '/CS high', DESELECT),
  tSHSL1: least('tSHSL', '/CS high between reads', DESELECT),
  tSHSL2: least('tSHSL', '/CS high after a write', DESELECT),
  tDVCH: least('tDVCH', 'Host data setup', 'Launch data earlier, or lower the clock rate'),
  tCHDX: least('tCHDX', 'Host data hold', DATA_HOLD),
  tCHDX1: least('tCHDX', 'Host data hold', DATA_HOLD),
  tCHDX2: least('tCHDX', 'Host data hold in RPMC', DATA_HOLD),
  tCLQV: most('tCLQV', 'Clock low to output valid', LATE),
  tCLQV1: most('tCLQV', 'Output valid, array reads', LATE),
  tCLQV2: most('tCLQV', 'Output valid, other reads', LATE),
  tCLQX: least('tCLQX', 'Output hold', 'Check the skew between probes, and for a second driver'),
  tSHQZ: { ...most('tSHQZ', '/CS high to output off', 'Check who drives the line'), unprovable: true },
  tHLCH: least('tHLCH', '/HOLD low to clock', HOLD),
  tCHHH: least('tCHHH', 'Clock to /HOLD high', HOLD),
  tHHCH: least('tHHCH', '/HOLD high to clock', HOLD),
  tCHHL: least('tCHHL', 'Clock to /HOLD low', HOLD),
  tHHQX: most('tHHQX', '/HOLD high to output on', LATE),
  tHHQZ: most('tHHQX', '/HOLD high to output on', LATE),
  tHLQZ: { ...most('tHLQZ', '/HOLD low to output off', 'Check who drives the line'), unprovable: true },
  tWHSL: least('tWHSL', '/WP high to /CS low', 'Raise /WP earlier'),
  tSHWL: least('tSHWL', '/CS high to /WP low', 'Keep /WP high for longer'),
  tRESET: least('tRESET', '/RESET low', 'Hold /RESET low for longer'),
  tDP: least('tDP', 'Wait after power-down', WAIT),
  tRES: least('tRES', 'Wait after waking', WAIT),
  tRES1: least('tRES', 'Wait after waking', WAIT),
  tRES2: least('tRES', 'Wait after waking with ID', WAIT),
  tRST: least('tRST', 'Wait after reset', WAIT),
  tSUS: least('tSUS', 'Wait after suspend or resume', WAIT),
  tESL: least('tSUS', 'Wait after suspend', WAIT),
  tES: least('tSUS', 'Erase to suspend', WAIT),
  tERS: least('tSUS', 'Resume to suspend', WAIT),
  tW: most('tW', 'Status write time', WORN),
  tPP: most('tPP', 'Page program time', WORN),
  tSE: most('tSE', 'Sector erase time', WORN),
  tBE: most('tBE', 'Block erase time', WORN),
  tBE1: most('tBE', '32 KiB block erase time', WORN),
  tBE2: most('tBE', '64 KiB block erase time', WORN),
  tCE: most('tCE', 'Chip erase time', WORN),
  tKEY: most('tKEY', 'RPMC root key write time', WORN),
  tHMAC: most('tHMAC', 'RPMC HMAC key update time', WORN),
  tINC1: most('tINC', 'RPMC increment time', WORN),
  tINC2: most('tINC', 'RPMC increment, switching', WORN),
  tREQ: most('tREQ', 'RPMC request time', WORN),
};

/** `tSHSL` for `tSHSL2`: the symbol of a datasheet that has one figure for all situations. */
export const plainSymbol = (symbol: string): string => symbol.replace(/\d$/, '');
