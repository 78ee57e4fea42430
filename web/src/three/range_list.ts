/** Ascending ranges of indices that do not touch, as the start and the end of each. */
export class RangeList {
  bounds = new Uint32Array(0);
  /** Of `bounds`: twice the ranges. */
  length = 0;
  /** The indices in them. */
  total = 0;

  private spare = new Uint32Array(0);

  clear(): void {
    this.length = this.total = 0;
  }

  /**
   * Adds `count` of the runtime's ranges, from number `first` on. Their triangles are counted from
   * the index `offset`.
   */
  unite(ranges: Uint32Array, first: number, count: number, offset: number): void {
    const { bounds: old, length: oldLength } = this;
    const most = oldLength + 2 * count;
    const united = this.spare.length >= most ? this.spare : new Uint32Array(2 * most);
    const stop = 2 * (first + count);
    let length = 0;
    let total = 0;
    for (let i = 0, j = 2 * first; i < oldLength || j < stop;) {
      let start = j < stop ? offset + 3 * ranges[j] : 0;
      let end;
      if (j === stop || (i < oldLength && old[i] < start)) {
        start = old[i++];
        end = old[i++];
      } else {
        end = start + 3 * ranges[j + 1];
        j += 2;
      }
      if (length === 0 || start > united[length - 1]) {
        united[length++] = start;
        united[length++] = start;
      }
      total += Math.max(end - united[length - 1], 0);
      united[length - 1] = Math.max(end, united[length - 1]);
    }
    this.spare = old;
    this.bounds = united;
    this.length = length;
    this.total = total;
  }

  /** Becomes a copy of `other`, and returns whether it differed. */
  take({ bounds, length, total }: RangeList): boolean {
    let changed = length !== this.length;
    if (this.bounds.length < length) this.bounds = new Uint32Array(2 * length);
    const own = this.bounds;
    for (let i = 0; i < length; ++i) {
      changed ||= own[i] !== bounds[i];
      own[i] = bounds[i];
    }
    this.length = length;
    this.total = total;
    return changed;
  }
}
