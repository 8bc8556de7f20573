import { formatCount, formatSize } from '../../units.js';
import type { Channel } from '../capture.js';
import { bitNames } from '../text/channels.js';
import { MAX_HEADER_BYTES, MAX_SCOPE_DEPTH, MAX_SIGNALS, MAX_VECTOR_BITS } from '../text/limits.js';
import type { Timescale } from './tick-clock.js';

const ANALOG_TYPES = /^(?:real|realtime|shortreal|real_parameter)$/;
const OTHER_TYPES = /^(?:string|event)$/;
const KEPT_REMARK_CHARS = 4096;

/** A signal is a number: its first slot × 128 + its width, or 0 if its changes are passed over. */
export const UNDECLARED = -1;
/** The slot of a value's last digit; the digits before it take the following slots. */
export const slotOf = (signal: number): number => signal >> 7;
export const widthOf = (signal: number): number => signal & 127;

/** What a VCD or an FST declares. Names its variables by their scopes, and makes channels of those that could be pins. */
export class Design {
  readonly channels: Channel[] = [];
  timescale: Timescale | null = null;
  /** Ticks to add to every time. */
  timezero = 0;
  version = '';
  comments = '';
  /** Nested scopes or variables that aren't wires, neither of which an analyzer writes. */
  isLikeSimulation = false;
  hasAnalog = false;
  /** The prefix of names in each open scope. */
  private readonly prefixes: string[] = [];
  private readonly bySlot: Channel[] = [];
  private nameCount = 0;
  private namesSize = 0;

  /** `fault` puts the reader's place before a message. */
  constructor(
    readonly kind: 'VCD' | 'FST',
    private readonly fault: (message: string) => Error,
  ) {}

  setVersion(text: string): void {
    this.version = text.slice(0, KEPT_REMARK_CHARS);
  }

  addComment(text: string): void {
    this.comments = `${this.comments}${text}\n`.slice(0, KEPT_REMARK_CHARS);
  }

  enter(scope: string): void {
    const { prefixes } = this;
    if (prefixes.length >= MAX_SCOPE_DEPTH) {
      throw this.fault(`scopes nest deeper than the limit of ${MAX_SCOPE_DEPTH}. Dump fewer levels`);
    }
    if (prefixes.length > 0) this.isLikeSimulation = true;
    const isWrapper = scope === '' || (prefixes.length === 0 && /^libsigrok(?:4DSL)?$/.test(scope));
    prefixes.push(`${prefixes.at(-1) ?? ''}${isWrapper ? '' : `${unescaped(scope)}.`}`);
  }

  leave(): void {
    this.prefixes.pop();
  }

  /** Declares a variable, whose type is a VCD's word, and gives its signal. With `known`, it is another name of that. */
  declare(type: string, size: number, reference: string, known = UNDECLARED): number {
    if (type === 'port') {
      throw this.fault(`this is an extended ${this.kind} ($dumpports). Write a plain one with $dumpvars`);
    }
    const isAnalog = ANALOG_TYPES.test(type);
    if (isAnalog) this.hasAnalog = true;
    else if (type !== 'wire') this.isLikeSimulation = true;
    const width = isAnalog || OTHER_TYPES.test(type) || size > MAX_VECTOR_BITS ? 0 : size;
    const name = `${this.prefixes.at(-1) ?? ''}${unescaped(reference).replaceAll(' [', '[')}`;
    this.count(name, width);
    if (known === UNDECLARED) return width > 0 ? this.add(name, width) : 0;
    if (width > 0) this.addAlias(known, bitNames(name, width));
    return known;
  }

  private count(name: string, width: number): void {
    this.namesSize += name.length * width;
    if (this.namesSize > MAX_HEADER_BYTES) throw this.tooLarge();
    this.nameCount += Math.max(width, 1);
    if (this.nameCount <= MAX_SIGNALS) return;
    throw this.fault(
      `the file declares more than the limit of ${formatCount(MAX_SIGNALS, 'signal')}. ` +
        'Dump only the scope that holds the flash pins, as in $dumpvars(1, tb)',
    );
  }

  tooLarge(): Error {
    const limit = formatSize(MAX_HEADER_BYTES);
    return this.fault(`the ${this.kind}'s declarations pass the limit of ${limit}. Dump fewer signals`);
  }

  private add(name: string, width: number): number {
    const firstSlot = this.bySlot.length;
    const bits = bitNames(name, width).map((bit, at) => ({ name: bit, aliases: [], index: 0, slot: firstSlot + at }));
    this.bySlot.push(...bits);
    if (width > 1 && elementOf(bits[0].name) > elementOf(bits[1].name)) bits.reverse();
    for (const channel of bits) channel.index = this.channels.push(channel) - 1;
    return firstSlot * 128 + width;
  }

  private addAlias(signal: number, names: string[]): void {
    for (const [bit, name] of names.slice(0, widthOf(signal)).entries()) {
      const channel = this.bySlot[slotOf(signal) + bit];
      if (name !== channel.name && name !== channel.aliases.at(-1)) channel.aliases.push(name);
    }
  }
}

const unescaped = (identifier: string): string => identifier.replace(/^\\/, '');
const elementOf = (bitName: string): number => Number(bitName.slice(bitName.lastIndexOf('[') + 1, -1));
