import { firstWhere } from '../../store/search.js';

const BLOCK_BITS = 14;
const BLOCK_MASK = (1 << BLOCK_BITS) - 1;

/** A list of numbers that grows without copying, outside the garbage collector's heap. */
export class NumberList {
  length = 0;
  private readonly blocks: Float64Array[] = [];

  push(value: number): void {
    if ((this.length & BLOCK_MASK) === 0) this.blocks.push(new Float64Array(BLOCK_MASK + 1));
    this.blocks[this.length >> BLOCK_BITS][this.length++ & BLOCK_MASK] = value;
  }

  at(position: number): number {
    return this.blocks[position >> BLOCK_BITS][position & BLOCK_MASK];
  }

  /** How many values are below `value`, in a column that rises. */
  countBelow(value: number): number {
    return firstWhere(this.length, (position) => this.at(position) >= value);
  }
}
