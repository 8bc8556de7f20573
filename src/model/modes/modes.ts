import type { Command } from '../../chip/command.js';
import type { ModeRole } from '../../chip/register.js';
import type { Layout } from '../../demux/layout.js';
import type { Identity } from '../identity/identity.js';
import { type FrameSettings, layoutOf } from './layout.js';

/** The mode that the chip is in at the first sample. */
export interface StartState {
  readonly qpi: boolean;
  /** The opcode of the continuous read that is on. */
  readonly continuous: number | null;
  /** The clocks between address and data of reads in QPI. */
  readonly qpiDummyClocks: number | null;
  readonly fourByte: boolean;
}

export const PLAIN_START: StartState = { qpi: false, continuous: null, qpiDummyClocks: null, fourByte: false };

/** The read that the next frame continues, with the mode bits that asked for it and the transaction that sent them. */
export interface ContinuousRead {
  readonly command: Command;
  readonly mode: number | null;
  readonly since: number | null;
}

/** The state that decides how the next frame is laid out, and where its addresses lead. */
export class Modes {
  private inQpi: boolean;
  private qpiIndex: number | null = null;
  private continued: ContinuousRead | null;
  private continuedBefore: boolean;
  private offer: ContinuousRead | null = null;
  private provenMode: number | null = null;
  private mayContinue: boolean | null = null;
  private confirmed = true;
  /** Replaced when it changes. */
  private frames: FrameSettings;
  private upperAddress = 0;
  private bankOpenAt = -1;
  private wrapping = false;
  private wrapLength: number | null;
  private inOtp = false;

  constructor(
    start: StartState,
    private readonly identity: Identity,
    dummyOverrides: FrameSettings['dummyOverrides'],
  ) {
    const command = identity.command(start.continuous ?? -1);
    this.inQpi = start.qpi;
    this.continued = command ? { command, mode: null, since: null } : null;
    this.continuedBefore = command !== undefined;
    this.frames = {
      fourByte: start.fourByte || null,
      gapColumn: null,
      qpiGapColumn: null,
      qpiGap: start.qpiDummyClocks,
      dpi: false,
      doubleRate: false,
      dummyOverrides,
    };
    this.wrapLength = start.qpi ? null : 8;
  }

  get qpi(): boolean {
    return this.inQpi;
  }

  /** Opcodes come on IO0 alone, one bit to a clock. */
  get plain(): boolean {
    return !this.inQpi && !this.frames.dpi && !this.frames.doubleRate;
  }

  /** The transaction that entered QPI, or another protocol. */
  get qpiSince(): number | null {
    return this.qpiIndex;
  }

  get continuous(): ContinuousRead | null {
    return this.continued;
  }

  /** A frame has shown that this chip does continuous read by its rule. */
  get continuousProven(): boolean {
    return this.continuedBefore;
  }

  /** A continuous read that few parts would be in, so the next frame must show it. */
  get offered(): ContinuousRead | null {
    return this.offer;
  }

  /** The register switch that some makers have for continuous read. */
  get continuousAllowed(): boolean | null {
    return this.mayContinue;
  }

  /** False where the chip may just as well be in plain SPI; the next frame settles it. */
  get sure(): boolean {
    return this.confirmed;
  }

  /** With the bus mode, all that `layout` depends on. */
  get settings(): FrameSettings {
    return this.frames;
  }

  /** Null until something shows it; three bytes are read meanwhile. */
  get fourByte(): boolean | null {
    return this.frames.fourByte;
  }

  /** The address bits above 24, from an extended address register. */
  get bank(): number {
    return this.upperAddress;
  }

  get burstWrap(): boolean {
    return this.wrapping;
  }

  get wrapBytes(): number | null {
    return this.wrapLength;
  }

  /** Reads and programs go to the security registers. */
  get otp(): boolean {
    return this.inOtp;
  }

  layout(command: Command, continued: boolean, qpi = this.inQpi): Layout {
    return layoutOf(command, this.identity.candidates, this.frames, continued, qpi);
  }

  enterQpi(index: number | null, sure: boolean): void {
    this.inQpi = true;
    this.qpiIndex = index;
    this.confirmed = sure;
  }

  toSpi(): void {
    this.inQpi = false;
    this.continued = this.offer = null;
    this.confirmed = true;
  }

  /** Sets the protocols other than QPI. They outlast `toSpi`, which only leaves that. */
  setProtocol(dpi: boolean, doubleRate: boolean, index: number | null): void {
    if (dpi === this.frames.dpi && doubleRate === this.frames.doubleRate) return;
    this.frames = { ...this.frames, dpi, doubleRate };
    if (!this.inQpi) this.qpiIndex = index;
  }

  keepContinuous(command: Command, mode: number | null, index: number, sure: boolean): void {
    this.continued = { command, mode, since: this.continued?.since ?? index };
    this.confirmed = sure;
  }

  offerContinuous(command: Command, mode: number, index: number): void {
    this.continued = null;
    this.offer = { command, mode, since: index };
  }

  settleOffer(shown: boolean): void {
    this.continued = shown ? this.offer : null;
    this.offer = null;
    if (shown) this.confirmBusMode();
  }

  /** Whether a frame has shown that these mode bits keep this chip in continuous read. */
  hasKeptOn(mode: number | null): boolean {
    return mode === null || mode === this.provenMode;
  }

  endContinuous(): void {
    this.continued = null;
  }

  doubtBusMode(): void {
    this.confirmed = false;
  }

  /** A frame has come in the mode that was in doubt. */
  confirmBusMode(): void {
    this.confirmed = true;
    this.continuedBefore ||= this.continued !== null;
    this.provenMode = this.continued?.mode ?? this.provenMode;
  }

  setFourByte(fourByte: boolean): void {
    if (fourByte !== this.fourByte) this.frames = { ...this.frames, fourByte };
  }

  openBank(index: number): void {
    this.bankOpenAt = index;
  }

  /** Whether a status write in this transaction goes to the bank bits. */
  isBankOpen(index: number): boolean {
    return this.bankOpenAt === index;
  }

  setBurstWrap(on: boolean, bytes: number | null): void {
    this.wrapping = on;
    this.wrapLength = bytes;
  }

  setOtp(on: boolean): void {
    this.inOtp = on;
  }

  /** Takes the value of a register field. The bus mode has `enterQpi` and `toSpi`. */
  follow(role: (typeof FOLLOWED)[number], value: number): void {
    if (role === 'fourByte') this.setFourByte(value === 1);
    else if (role === 'bank') this.upperAddress = value;
    else if (role === 'continuousAllowed') this.mayContinue = value === 1;
    else if (role === 'wrap') this.wrapping = value === 1;
    else if (role === 'wrapLength') this.followWrapLength(value);
    else if (role === 'qpiDummyClocks') this.frames = { ...this.frames, qpiGapColumn: value, qpiGap: null };
    else if (value !== this.frames.gapColumn) {
      const qpiGap = this.identity.chip.roles.qpiDummyClocks ? this.frames.qpiGap : null;
      this.frames = { ...this.frames, gapColumn: value, qpiGap };
    }
  }

  /** `chosen` gives what the registers now choose, or null where they leave the usual. */
  reset(chosen: (role: ModeRole) => number | null): void {
    this.toSpi();
    this.frames = { ...this.frames, fourByte: null, gapColumn: null, qpiGapColumn: null, qpiGap: null };
    this.mayContinue = null;
    this.upperAddress = 0;
    this.setBurstWrap(false, 8);
    this.inOtp = false;
    for (const role of FOLLOWED) {
      const value = chosen(role);
      if (value !== null) this.follow(role, value);
    }
    this.setProtocol(chosen('dpi') === 1, chosen('doubleRate') === 1, null);
    this.confirmed = this.plain;
    if (chosen('qpi') === 1) this.enterQpi(null, false);
  }

  forget(): void {
    this.confirmed = false;
    if (this.wrapping) this.wrapLength = null;
  }

  /** Where one of the lengths means no wrap, the field is also the switch. */
  private followWrapLength(value: number): void {
    const { wrapBytes } = this.identity.chip;
    this.wrapLength = wrapBytes[value] ?? null;
    if (wrapBytes.includes(null)) this.wrapping = this.wrapLength !== null;
  }
}

export const FOLLOWED = [
  'fourByte',
  'bank',
  'continuousAllowed',
  'wrap',
  'wrapLength',
  'dummyClocks',
  'qpiDummyClocks',
] as const;
