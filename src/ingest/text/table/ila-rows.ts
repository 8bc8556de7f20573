import { newIlaWindow } from '../faults.js';
import type { TableHead } from './head.js';
import { LevelRows } from './level-rows.js';

/** The columns that Vivado's ILA writes before the probes. */
export const isIlaMarker = (name: string): boolean => /^(?:sample in (?:buffer|window)|trigger|gap)$/i.test(name);
export const isIla = ({ names }: TableHead): boolean =>
  names?.some((name) => /^sample in buffer$/i.test(name)) ?? false;

/** The rows of an ILA, whose buffer may hold several windows with unrecorded time between them. */
export class IlaRows extends LevelRows {
  private readonly windowColumn = this.head.names?.findIndex((name) => /^sample in window$/i.test(name)) ?? -1;
  private readonly gapColumn = this.head.names?.findIndex((name) => /^gap$/i.test(name)) ?? -1;
  private hasWindows = false;

  protected override takeRow(cells: string[], line: number): void {
    if (cells[this.windowColumn] === '0' && this.timeline.rowCount > 0) this.breakOff(line);
    if (cells[this.gapColumn] === '1') this.levels.forget();
    else this.setLevels(cells, line);
    this.timeline.commit(line);
  }

  /** Unknown levels between two windows keep their frames from joining. */
  private breakOff(line: number): void {
    const { timeNs, timeBase } = this.timeline;
    this.levels.forget();
    this.levels.commit(timeNs + (timeBase.periodNs ?? 0) / 2);
    if (this.hasWindows) return;
    this.hasWindows = true;
    this.notices.push(newIlaWindow(`in line ${line}`, timeNs));
  }
}
