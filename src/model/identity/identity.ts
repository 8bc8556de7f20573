import type { Chip } from '../../chip/chip.js';
import { type Command, isResetStep } from '../../chip/command.js';
import type { Effect } from '../../chip/definition.js';
import type { Alternative, Registry } from '../../chip/registry.js';
import type { ChipReport, Sfdp } from '../../report.js';
import { bareHex } from '../../units.js';
import { commandsFromSfdp } from '../sfdp/commands.js';
import { keepBothWidths } from './both-widths.js';
import { jedecIdOf, manufacturerName, sizeFromId } from './manufacturers.js';

const MOST_ID_BYTES = 256;

/** Which chip this is, as far as the options and the traffic tell. */
export class Identity {
  /** Never empty; the generic decoder stands in for an unknown chip. Replaced when anything here changes. */
  private chips: readonly Chip[] = [];
  private alternatives: readonly Alternative[] = [];
  private beforeGuess: Identity | null = null;
  private id: number | null = null;
  /** The longest answer to 9Fh that began with that ID, or with the maker's byte alone. */
  private idBytes: Uint8Array = new Uint8Array();
  private sizeByDeviceId: number | null = null;
  private table: Sfdp | null = null;
  private evidence: ChipReport['source'];
  private unique: { bytes: Uint8Array; index: number } | null = null;
  /** The commands that any candidate has, by opcode. */
  private commands = new Map<number, Command>();

  constructor(
    private readonly registry: Registry,
    named: Chip | null,
    private readonly volts: number | undefined,
  ) {
    this.evidence = named ? 'option' : 'none';
    this.become([named ?? registry.generic(null)]);
  }

  get candidates(): readonly Chip[] {
    return this.chips;
  }

  /** The parts without a decoder that have this ID and other ways, until the traffic rules them out. */
  get lookalikes(): readonly Alternative[] {
    return this.alternatives;
  }

  get jedecId(): number | null {
    return this.id;
  }

  get sfdp(): Sfdp | null {
    return this.table;
  }

  get source(): ChipReport['source'] {
    return this.evidence;
  }

  /** What the last read of the unique ID gave. */
  get uniqueId(): { bytes: Uint8Array; index: number } | null {
    return this.unique;
  }

  /** The first candidate, for facts that parts with one ID share. */
  get chip(): Chip {
    return this.candidates[0];
  }

  get label(): string {
    return this.candidates.map(({ name }) => name).join('/');
  }

  get sizeBytes(): number | null {
    const stated = this.chip.sizeBytes ?? this.sfdp?.size_bytes;
    return stated ?? (this.id === null ? this.sizeByDeviceId : this.sizeFromId(this.id));
  }

  sizeFromId(id: number): number | null {
    return (this.registry.familyOf(id)?.sizeBytes ?? sizeFromId)(id);
  }

  /** The ID was read short of the byte that tells the assumed parts from others. */
  get isIdPartial(): boolean {
    return this.source === 'id' && this.idBytes.length <= (this.chip.extendedId?.index ?? -1);
  }

  /** No family's ways are known for it, with an ID or without. */
  get makerUnknown(): boolean {
    return this.chip === this.registry.generic(null);
  }

  /** Nothing says whose part it is. */
  get anonymous(): boolean {
    return this.chip === this.registry.generic(null) && this.jedecId === null;
  }

  get mayBeAnyPart(): boolean {
    return this.source === 'none' && this.idBytes.length === 0 && this.anonymous;
  }

  /** The parts with limits that can run on the supply. */
  *knownParts(): Generator<Chip> {
    for (const chip of this.registry.each()) if (!chip.generic && acceptsSupply(chip, this.volts)) yield chip;
  }

  /** The same chip for a new pass over the capture, so that an ID read late counts from the first frame. */
  copy(): Identity {
    if (this.beforeGuess) return this.beforeGuess.copy();
    const copy = new Identity(this.registry, null, this.volts);
    copy.evidence = this.source;
    copy.id = this.jedecId;
    copy.idBytes = this.idBytes;
    copy.sizeByDeviceId = this.sizeByDeviceId;
    copy.table = this.sfdp;
    copy.alternatives = this.alternatives;
    copy.become(this.candidates);
    return copy;
  }

  command(opcode: number): Command | undefined {
    return this.commands.get(opcode);
  }

  /** The chip's first opcode with this effect. */
  opcodeFor(effect: Effect): number | undefined {
    return [...this.commands.values()].find((command) => command.effect === effect)?.opcode;
  }

  /** What the opcode means on most chips, for decoding a command that this one lacks. */
  usualCommand(opcode: number): Command | undefined {
    return this.relatives?.commands.get(opcode) ?? this.registry.generic(null).commands.get(opcode);
  }

  /** The parts without a decoder that the ID may also stand for. */
  get relatives(): Chip | null {
    return this.source === 'id' && this.id !== null ? this.registry.relativesOf(this.id) : null;
  }

  /** Drops every candidate for those, if the traffic shows what only they have. Says whether it did. */
  becomeRelative(has: (chip: Chip) => boolean): boolean {
    const { relatives } = this;
    if (!relatives || !has(relatives) || this.agree(has) !== false) return false;
    this.giveUpFor(relatives);
    return true;
  }

  /** Drops every candidate for a generic decoder. */
  giveUpFor(decoder: Chip): void {
    this.evidence = 'none';
    this.alternatives = [];
    this.become([decoder]);
  }

  /** The same on a sign that proves nothing. A new pass makes the guess anew, so that it says so in its place. */
  guess(decoder: Chip): void {
    this.beforeGuess = this.copy();
    this.giveUpFor(decoder);
  }

  /** Drops the lookalikes that the traffic rules out. */
  narrowLookalikes(fits: (chip: Chip) => boolean): void {
    if (this.alternatives.every(({ chip }) => fits(chip))) return;
    this.alternatives = this.alternatives.filter(({ chip }) => fits(chip));
    this.become(this.candidates);
  }

  /** The chips with decoders that have a command with this opcode. */
  chipsWith(opcode: number): Chip[] {
    return this.registry.withOpcode(opcode);
  }

  /** Whether this holds for every candidate or for none; null where they differ. */
  agree(holds: (chip: Chip) => boolean): boolean | null {
    const count = this.candidates.filter(holds).length;
    return count === this.candidates.length ? true : count === 0 ? false : null;
  }

  /** Drops the candidates that the traffic rules out, unless that would be all of them. */
  narrow(fits: (chip: Chip) => boolean): void {
    if (this.candidates.length > 1 && this.agree(fits) === null) this.become(this.candidates.filter(fits));
  }

  learnJedecId(id: number, qpi: boolean): void {
    // An ID of no maker was misread, if a listed part's comes after it.
    const wasMisread = this.id !== null && !manufacturerName(this.id >> 16) && this.registry.withJedecId(id).length > 0;
    if (this.id !== null && !wasMisread) return;
    if (wasMisread) this.idBytes = new Uint8Array();
    this.id = id;
    if (this.source === 'option') {
      if (this.chip === this.registry.generic(null)) this.become([this.registry.generic(id)]);
    } else if (this.source === 'id' && this.agree((chip) => chip.jedecIds.includes(id)) !== false) {
      this.alternatives = this.registry.lookalikesOf(id);
      this.narrow((chip) => chip.jedecIds.includes(id));
      this.become(this.candidates);
    } else {
      const chips = this.registry.withJedecId(id).filter((chip) => qpi || !isQpiOnly(chip, id));
      this.assume(chips, id);
    }
  }

  /** Takes what an answer to 9Fh has beside a whole ID: the bytes after it, or only the maker's. */
  learnIdBytes(bytes: Uint8Array): void {
    if (bytes.length <= this.idBytes.length || (bytes.length >= 3 && jedecIdOf(bytes) !== this.id)) return;
    this.idBytes = bytes.slice(0, MOST_ID_BYTES);
    if (this.id === null || bytes.length <= 3 || (this.source === 'option' && !this.chip.generic)) return;
    const fits = ({ extendedId: own }: Chip) =>
      !own || own.index >= bytes.length || (bytes[own.index] & own.mask) === own.value;
    const family = this.registry.generic(this.id, bytes);
    if (this.source === 'id' && this.agree(fits) === false) this.assume([], this.id);
    else if (this.source === 'id') this.narrow(fits);
    else if (this.chip.name === family.name && family !== this.registry.generic(this.id)) this.become([family]);
  }

  /** An opcode that the assumed chip or family lacks shows another of those that the ID allows. */
  learnOpcode(opcode: number): Command | undefined {
    const usual = this.registry.generic(null).commands.get(opcode);
    if (usual && isResetStep(usual)) return undefined;
    // What most parts have, a host may well send to the named part by mistake.
    const lookalike = !usual && this.alternatives.find(({ chip }) => chip.commands.get(opcode)?.busy);
    if (lookalike) this.giveUpFor(lookalike.decoder);
    const id = this.id ?? (this.idBytes.length > 0 ? this.idBytes[0] << 16 : null);
    const family = this.source === 'none' && id !== null && this.registry.familyWith(opcode, id, this.idBytes);
    if (family) this.become([family]);
    return this.command(opcode);
  }

  learnDeviceId(manufacturer: number, deviceId: number): void {
    if (this.source !== 'none' || this.jedecId !== null) return;
    const chips = this.registry.withDeviceId(manufacturer, deviceId);
    const family = chips.length > 0 ? undefined : this.registry.familyWithDeviceId(manufacturer, deviceId);
    this.sizeByDeviceId = family?.sizeBytes ?? null;
    if (family) this.become([family.chip]);
    else this.assume(chips, manufacturer << 16);
  }

  learnUniqueId(bytes: Uint8Array, index: number): void {
    this.unique = { bytes, index };
  }

  learnSfdp(sfdp: Sfdp | null): void {
    // A table from an earlier pass stays until this pass has read as much.
    if (!sfdp || JSON.stringify(sfdp).length < JSON.stringify(this.sfdp).length) return;
    this.table = sfdp;
    if (this.chip.generic) this.become(this.candidates);
  }

  report(): ChipReport {
    const names = this.source === 'none' ? [] : this.candidates.map(({ name }) => name);
    const id = this.jedecId ?? this.chip.jedecIds.at(0);
    return {
      name: names.length === 1 ? names[0] : null,
      candidates: names,
      source: this.source,
      jedec_id: this.jedecId === null ? null : bareHex(this.jedecId, 6),
      manufacturer: id === undefined ? null : manufacturerName(id >> 16),
      size_bytes: this.sizeBytes,
    };
  }

  private assume(chips: Chip[], id: number): void {
    const powered = chips.filter((chip) => acceptsSupply(chip, this.volts));
    this.evidence = chips.length > 0 ? 'id' : 'none';
    this.alternatives = chips.length > 0 ? this.registry.lookalikesOf(id) : [];
    this.become(powered.length > 0 ? powered : chips.length > 0 ? chips : [this.registry.generic(id, this.idBytes)]);
  }

  private become(chips: readonly Chip[]): void {
    this.chips = [...chips];
    this.commands = new Map(chips.toReversed().flatMap((chip) => [...chip.commands]));
    if (chips.length > 1) keepBothWidths(chips, this.commands);
    if (!this.chip.generic || !this.sfdp) return;
    for (const command of commandsFromSfdp(this.sfdp, this.commands)) this.commands.set(command.opcode, command);
  }
}

/** Winbond's 3 V parts give memory type 60h only in QPI. In SPI it names a 1.8 V part, with other limits. */
const isQpiOnly = ({ jedecIds }: Chip, id: number): boolean => id >> 8 === 0xef60 && jedecIds[0] !== id;

export const acceptsSupply = ({ supplyVolts }: Chip, volts: number | undefined): boolean =>
  volts === undefined || supplyVolts === null || (volts >= supplyVolts[0] && volts <= supplyVolts[1]);
