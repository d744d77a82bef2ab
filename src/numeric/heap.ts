/** A binary heap of whole numbers, highest key first. It is flat, so that a copy is one `slice`. */
export class Heap {
  private constructor(
    private readonly keys: number[],
    private readonly items: number[],
  ) {}

  /** `keys` must be in falling order. */
  static ofSorted(keys: number[], items: number[]): Heap {
    return new Heap(keys, items);
  }

  clone(): Heap {
    return new Heap(this.keys.slice(), this.items.slice());
  }

  /** −∞ when it is empty. */
  get topKey(): number {
    return this.keys.length === 0 ? -Infinity : this.keys[0];
  }

  push(key: number, item: number): void {
    const { keys, items } = this;
    let at = keys.length;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] < key; at = parent, parent = (at - 1) >> 1) {
      keys[at] = keys[parent];
      items[at] = items[parent];
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): number {
    const { keys, items } = this;
    const top = items[0];
    const key = keys.pop() as number;
    const item = items.pop() as number;
    const size = keys.length;
    if (size === 0) return top;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= key) break;
      keys[at] = keys[child];
      items[at] = items[child];
      at = child;
    }
    keys[at] = key;
    items[at] = item;
    return top;
  }
}
