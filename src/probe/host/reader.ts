import { type BusBlock, CLK, CS } from '../../demux/bus.js';
import { continues } from './join.js';
import { type Commands, type Framing, KEPT_BYTES, type Sent } from './sent.js';

/** A clock that stops for this many periods has ended a byte, however many bits it had. */
const REST_PERIODS = 2.5;

/** Reads what the host sends, by a framing that need not be the chip's. It knows nothing of the chip's state. */
export class HostReader {
  /** The last may still grow. The caller takes away what it has used. */
  readonly sent: Sent[] = [];
  private current: Sent | null = null;
  private before = -1;
  /** The rows began inside a frame, whose bytes can't be found. */
  private lost = false;
  private bits = 0;
  private byte = 0;
  private heard = 0;
  private byteStartNs = 0;
  private lastClockNs = Number.NEGATIVE_INFINITY;
  private periodNs = Number.POSITIVE_INFINITY;
  /** The pause before the byte that is being read, and the longest one inside the current command. */
  private pauseNs = 0;
  private longestPauseNs = 0;

  constructor(
    private readonly framing: Framing,
    private readonly commands: Commands,
  ) {}

  push({ count, timesNs, words }: BusBlock): void {
    const { selected, edge, takesOldLevel } = this.framing;
    const idle = selected === 'low' ? CS : selected === 'high' ? 0 : -1;
    const active = edge === 'rising' ? CLK : 0;
    if (this.before < 0 && count > 0) {
      this.before = words[0];
      this.lost = selected !== 'any' && (words[0] & CS) !== idle;
    }
    for (let row = 0; row < count; row++) {
      const { before } = this;
      const word = words[row];
      this.before = word;
      if ((word & CS) === idle) {
        if ((before & CS) !== idle) this.deselect();
      } else if (!this.lost && (word ^ before) & CLK && (word & CLK) === active) {
        this.clock(timesNs[row], takesOldLevel ? before : word);
      }
    }
  }

  private deselect(): void {
    this.lost = false;
    if (this.framing.joinsBytes) {
      if (this.bits > 0) this.dropBits();
      return;
    }
    if (this.current) this.current.open = false;
    this.current = null;
    this.bits = 0;
  }

  private clock(timeNs: number, word: number): void {
    const { joinsBytes, lowBitFirst, lane, selected } = this.framing;
    const sinceNs = timeNs - this.lastClockNs;
    if (selected === 'any' && this.bits > 1 && sinceNs > REST_PERIODS * this.periodNs) this.dropBits();
    if (this.bits === 0) {
      this.byteStartNs = timeNs;
      this.pauseNs = sinceNs;
    } else this.periodNs = sinceNs;
    this.lastClockNs = timeNs;
    const bit = (word >> lane) & 1;
    this.byte = lowBitFirst ? (this.byte >> 1) | (bit << 7) : ((this.byte << 1) | bit) & 0xff;
    this.heard = ((this.heard << 1) | ((word >> (lane ^ 1)) & 1)) & 0xff;
    this.bits = (this.bits + 1) & 7;
    if (!joinsBytes) this.count(this.current ?? this.begin(), 1);
    if (this.bits === 0) this.endByte();
  }

  private endByte(): void {
    let sent = this.current;
    if (this.framing.joinsBytes) {
      const pace = this.pauseNs / Math.max(this.longestPauseNs, this.periodNs);
      if (sent && continues(sent, this.byte, pace, this.commands)) {
        this.longestPauseNs = Math.max(this.longestPauseNs, this.pauseNs);
      } else sent = this.begin();
      this.count(sent, 8);
    }
    if (!sent || sent.bytes.length >= KEPT_BYTES) return;
    sent.bytes.push(this.byte);
    sent.heard.push(this.heard);
  }

  /** Bits that make no byte end the command that they follow. */
  private dropBits(): void {
    this.count(this.current ?? this.begin(), this.bits);
    this.current = null;
    this.bits = 0;
  }

  private begin(): Sent {
    const open = !this.framing.joinsBytes;
    this.current = { startNs: this.byteStartNs, endNs: this.byteStartNs, clocks: 0, bytes: [], heard: [], open };
    this.longestPauseNs = 0;
    this.sent.push(this.current);
    return this.current;
  }

  private count(sent: Sent, clocks: number): void {
    sent.clocks += clocks;
    sent.endNs = this.lastClockNs;
  }
}
