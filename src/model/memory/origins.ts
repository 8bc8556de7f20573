/** Which transaction established each byte of a page, as runs: a page has at most one run for each byte. */
export class Origins {
  /** Pairs of a run's first offset and its origin, in offset order from 0. */
  private readonly runs: number[];

  constructor(origin: number) {
    this.runs = [0, origin];
  }

  at(offset: number): number {
    return this.runs[this.runOf(offset) + 1];
  }

  assign(start: number, end: number, origin: number): void {
    const { runs } = this;
    const first = this.runOf(start);
    const last = this.runOf(end);
    const from = runs[first] === start ? first : first + 2;
    runs.splice(from, last + 2 - from, start, origin, end, runs[last + 1]);
  }

  private runOf(offset: number): number {
    const { runs } = this;
    let low = 0;
    let high = runs.length / 2 - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (runs[middle * 2] <= offset) low = middle;
      else high = middle - 1;
    }
    return low * 2;
  }
}
