export interface Parameter {
  /** The family's rule, such as `timing/tSHSL`. */
  readonly rule: string;
  readonly bound: 'min' | 'max';
  readonly unit: 'ns' | 'MHz' | 'V/ns';
  readonly description: string;
  /** What usually mends a violation. */
  readonly advice: string;
  /** A trace can't say who holds a line, so a broken release time is a warning. */
  readonly unprovable?: true;
  /** Measured by the status polls around its end, not by edges. */
  readonly polled?: true;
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

const busy = (family: string, description: string): Parameter => ({ ...most(family, description, WORN), polled: true });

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
  tSHSL1: least('tSHSL', '/CS high between commands', DESELECT),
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
  tCRDP: least('tRES', '/CS low to wake the chip', 'Hold /CS low for longer'),
  tRES: least('tRES', 'Wait after waking', WAIT),
  tRES1: least('tRES', 'Wait after waking', WAIT),
  tRES2: least('tRES', 'Wait after waking with ID', WAIT),
  tRST: least('tRST', 'Wait after reset', WAIT),
  tSUS: least('tSUS', 'Wait after suspend or resume', WAIT),
  tESL: least('tSUS', 'Wait after suspend', WAIT),
  tES: least('tSUS', 'Erase to suspend', WAIT),
  tERS: least('tSUS', 'Resume to suspend', WAIT),
  tW: busy('tW', 'Status write time'),
  tPP: busy('tPP', 'Page program time'),
  tBP: busy('tBP', 'Byte or word program time'),
  tSE: busy('tSE', 'Sector erase time'),
  tBE: busy('tBE', 'Block erase time'),
  tBE1: busy('tBE', '32 KiB block erase time'),
  tBE2: busy('tBE', '64 KiB block erase time'),
  tCE: busy('tCE', 'Chip erase time'),
  tKEY: busy('tKEY', 'RPMC root key write time'),
  tHMAC: busy('tHMAC', 'RPMC HMAC key update time'),
  tINC1: busy('tINC', 'RPMC increment time'),
  tINC2: busy('tINC', 'RPMC increment, switching'),
  tREQ: busy('tREQ', 'RPMC request time'),
};

export type ElectricalSymbol = 'tCLCH' | 'tVSL' | 'tPUW';

/** The limits of the electrical table that have rows of their own, for a record in volts. */
export const ELECTRICAL_PARAMETERS: Readonly<Record<ElectricalSymbol, Parameter>> = {
  tCLCH: limit('min', 'V/ns')(
    'tCLCH',
    'Clock slew',
    "Raise the host's drive strength, or lessen the clock's load and series resistor; a ×1 probe is also this slow",
  ),
  tVSL: least('tVSL', 'Supply up to /CS low', 'Wait longer after VCC rises, or hold the host in reset'),
  tPUW: least('tPUW', 'Supply up to first write', 'Wait longer after VCC rises; until then the chip ignores writes'),
};

/** `tSHSL` for `tSHSL2`: the symbol of a datasheet that has one figure for all situations. */
export const plainSymbol = (symbol: string): string => symbol.replace(/\d$/, '');
