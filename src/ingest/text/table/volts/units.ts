import { MAX_VOLTS } from '../../../analog/record.js';
import { shifted } from '../../time-units.js';

const VOLTS = /^(?:([mµμuk]|milli|micro)?(?:v|volts?|voltage))(?: ?[ad]c)?$/i;
const PREFIXES: Record<string, number> = { '': 0, k: 3, m: -3, milli: -3 };
const OTHER_UNIT = /^(?:[mµμunk]?(?:A|W|Hz|Ω)|[Aa]mp(?:ere)?s?|[Ww]atts?|[Oo]hms?|dB\w{0,2}|°C?|%)$/;
const READING = /^([-+−]?)([\d.,]*\d[\d.,]*)(?:e([-+−]?\d{1,3}))? ?([a-zµμ]*)$/i;

/** The power of ten that turns a unit into volts; null if it is no voltage. */
export function voltsExponent(unit: string): number | null {
  const match = VOLTS.exec(unit);
  return match && (PREFIXES[match[1]?.toLowerCase() ?? ''] ?? -6);
}

/** A current, a power, or whatever else an instrument may record that is no voltage. */
export const isOtherUnit = (unit: string): boolean => OTHER_UNIT.test(unit);
export const isNodeVoltage = (name: string): boolean => /^v\(.+\)$/i.test(name) && !/^v\(m?v\)$/i.test(name);
export const unbracketed = (cell: string): string => cell.replace(/^[[(](.*)[\])]$/, '$1').trim();

/** Parts a label such as `CH 1 (V)`, `C1 in V`, `CH1V`, `clk_mV` or `Volt`. A simulator's `v(a)` is in volts. */
export function splitUnit(written: string): { name: string; unit: string } {
  const label = written.replace(/[（）［］]/g, (bracket) => bracket.normalize('NFKC'));
  if (isNodeVoltage(label)) return { name: label, unit: 'V' };
  if (/^i[a-z]?\(.+\)$|#branch$/i.test(label)) return { name: label, unit: 'A' };
  if (/^(?:volts?|voltage|v(?: dc)?|mv|ampl\d*)$/i.test(label)) return { name: '', unit: label.replace(/^a.*/i, 'V') };
  const match =
    /^(.*?) ?[[(]([^[\]()]{1,12})[\])]$/.exec(label) ??
    /^(.+?)(?: in |\/)(\S{1,6})$/i.exec(label) ??
    /^(.+_)(m?V)$/.exec(label) ??
    /^(CH\d)(m?V)$/i.exec(label);
  const isUnit = match && (voltsExponent(match[2]) !== null || isOtherUnit(match[2]));
  return isUnit ? { name: match[1].replace(/_$/, ''), unit: match[2] } : { name: label, unit: '' };
}

/** PicoScope writes ∞ for a sample beyond its range. */
export const isOverRange = (cell: string): boolean => /^[-+−]?(?:∞|âˆž|inf(?:inity)?)$/i.test(cell);

/** A cell in volts, where a bare number is in 10^`exponent` V. NaN for no reading, and null for what is no number. */
export function voltsOf(cell: string, exponent: number): number | null {
  if (/^(?:[-+]?nan|n\/a|-{0,3})$/i.test(cell) || isOverRange(cell)) return Number.NaN;
  const match = cell.length <= 64 && READING.exec(cell.replace(/(?<=\d)[\s'’](?=\d{3})/g, '').replace(/\s/g, ' '));
  if (!match) return null;
  const [, sign, digits, power = '0', unit] = match;
  const scale = unit === '' ? exponent : voltsExponent(unit);
  // Of two kinds of mark, the first groups thousands.
  const number = digits.replace(/^(\d{1,3})(?:,(\d{3}\.)|\.(\d{3},))/, '$1$2$3').replace(',', '.');
  const volts = scale === null ? Number.NaN : shifted(number, Number(power.replace('−', '-')) + scale);
  if (Number.isNaN(volts)) return null;
  if (volts > MAX_VOLTS) return Number.NaN;
  return sign === '' || sign === '+' ? volts : -volts;
}
