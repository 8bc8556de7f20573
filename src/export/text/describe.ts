import type { ChipReport, InfoReport, TimingRow } from '../../report.js';
import { formatCount, formatDuration, formatQuantity, formatSampleRate, formatSize, formatVolts } from '../../units.js';

/** The chip, and how sure that is. */
export function describeChip({ name, candidates, source, jedec_id, manufacturer, size_bytes }: ChipReport): string {
  const id = jedec_id === null ? 'ID' : `ID ${jedec_id.toUpperCase()}h`;
  if (source === 'option') return name ?? candidates.join(' or ');
  if (source === 'id') return `${name ?? candidates.join(' or ')}, assumed from its ${id}`;
  if (jedec_id === null) return `${name ?? 'unknown'}, decoded with the common commands`;
  const facts = [manufacturer, size_bytes === null ? null : formatSize(size_bytes)].filter(Boolean).join(', ');
  return `${id}${facts && ` (${facts})`}, decoded with the common commands`;
}

export const formatStep = (ns: number): string =>
  ns > 0 && ns < 0.1 ? `${Number((ns * 1e3).toPrecision(4))} ps` : formatDuration(ns);

export function describeResolution({ resolution_ns: ns, resolution_source: source }: InfoReport): string {
  if (ns === null) return 'none: the file holds bytes, not edges';
  if (source === 'timescale' || ns === 0) return `${formatStep(ns)}, the file's timescale`;
  const origin = {
    option: ', from --sample-rate',
    stated: ', stated by the file',
    inferred: ', inferred from the times',
    none: '',
  };
  return `${formatStep(ns)} (${formatSampleRate(1e9 / ns)})${origin[source]}`;
}

/** The supply, where a record in volts shows it. */
export function describeSupply({ volts, channels }: InfoReport): string | null {
  if (!volts?.supply_volts || volts.supply_source === 'option') return null;
  const source = volts.supply_source === 'channel' ? `measured on ${channels.vcc}` : "going by the chip's output";
  return `${formatVolts(volts.supply_volts)}, ${source}`;
}

export const describeContent = ({ format, traffic, duration_ns }: InfoReport): string =>
  `${format}, ${formatCount(traffic.transactions, 'transaction')} in ${formatDuration(duration_ns)}`;

export const formatLimit = (bound: 'min' | 'max', limit: number, unit: TimingRow['unit']): string =>
  `${bound === 'min' ? '≥' : '≤'} ${formatQuantity(limit, unit)}`;

/** `9.627 ns ± 0.98 ns`, or the value alone where there is no doubt. */
export const formatMeasured = (value: number, doubt: number, unit: TimingRow['unit']): string =>
  formatQuantity(value, unit) + (doubt > 0 ? ` ± ${formatQuantity(doubt, unit)}` : '');

/** Why a row is neither met nor violated. */
export function describeDoubt({ verdict, needs_sample_rate_hz: rate, note }: TimingRow): string {
  const reasons = [note, rate === null ? null : `${formatSampleRate(rate)} would settle it`].filter(Boolean);
  if (reasons.length > 0) return reasons.join('; ');
  if (verdict === 'no-limit') return 'the chip is unknown; name it with --chip';
  return verdict === 'not-seen' ? 'not in this capture' : 'the capture is too coarse to tell';
}
