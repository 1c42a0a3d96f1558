import { times } from '../../model/lists.js';

/** Lists of weighted links, packed: those of item i run from `start[i]` up to `start[i + 1]`. */
export class Links {
  readonly start: Int32Array;
  readonly target: Int32Array;
  readonly amount: Float64Array;

  constructor(lists: [target: number, amount: number][][]) {
    this.start = new Int32Array(lists.length + 1);
    for (const [index, list] of lists.entries()) this.start[index + 1] = this.start[index] + list.length;
    const links = lists.flat();
    this.target = Int32Array.from(links, ([target]) => target);
    this.amount = Float64Array.from(links, ([, amount]) => amount);
  }

  size(item: number): number {
    return this.start[item + 1] - this.start[item];
  }

  reversed(targets: number): Links {
    const lists = times(targets, (): [number, number][] => []);
    for (let item = 0; item + 1 < this.start.length; item++) {
      for (let link = this.start[item]; link < this.start[item + 1]; link++) {
        lists[this.target[link]].push([item, this.amount[link]]);
      }
    }
    return new Links(lists);
  }
}
