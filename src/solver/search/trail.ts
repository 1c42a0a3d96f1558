/** Numbers that can be changed and then restored exactly, which is how a rejected move is undone. */
export class Trail {
  readonly values: Float64Array;
  /** The number of writes since the last `commit`. Pass an earlier value to `undo`. */
  length = 0;
  private indices = new Int32Array(1024);
  private previous = new Float64Array(1024);

  constructor(size: number) {
    this.values = new Float64Array(size);
  }

  write(index: number, value: number): void {
    const at = this.length++;
    if (at === this.indices.length) this.grow();
    this.indices[at] = index;
    this.previous[at] = this.values[index];
    this.values[index] = value;
  }

  undo(length: number): void {
    const { values, indices, previous } = this;
    for (let at = this.length - 1; at >= length; at--) values[indices[at]] = previous[at];
    this.length = length;
  }

  commit(): void {
    this.length = 0;
  }

  private grow(): void {
    const { indices, previous } = this;
    this.indices = new Int32Array(indices.length * 2);
    this.previous = new Float64Array(previous.length * 2);
    this.indices.set(indices);
    this.previous.set(previous);
  }
}
