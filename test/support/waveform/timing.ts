/** All in ns. The symbols are those of the datasheet's AC table (9.6), and each is drawn exactly. */
export interface Timing {
  periodNs: number;
  /** Half the period unless given. Giving both overrides the period. */
  highNs?: number;
  lowNs?: number;
  spiMode: 0 | 3;
  /** /CS high before the frame. */
  gapNs: number;
  /** One clock period unless given. */
  tSLCH?: number;
  tCHSH?: number;
  /** The host's bits change on the falling edge unless one of these is given. With both, a changing bit bounces. */
  tDVCH?: number;
  tCHDX?: number;
  /** From the falling edge to the chip's bit. */
  tCLQV: number;
  /** Makes each changing bit of the chip bounce, from this time until tCLQV. */
  tCLQX?: number;
  /** From /CS rising until the chip lets go. */
  tSHQZ: number;
  /** Adds a clock pulse that rises this long before /CS falls, or after it rises. */
  tCHSL?: number;
  tSHCH?: number;
}

export const LEGAL_TIMING: Timing = { periodNs: 40, spiMode: 0, gapNs: 100, tCLQV: 4, tSHQZ: 4 };
