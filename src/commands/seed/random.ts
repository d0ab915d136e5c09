import { createHash } from 'node:crypto';

export type Choices<Item> = readonly [Item, ...Item[]];

/** Seeded random numbers: the same label gives the same sequence, on every machine. */
export class SeededRandom {
  #throws = 0;

  constructor(private readonly label: string) {}

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    const digest = createHash('sha256')
      .update(`${this.label} ${this.#throws++}`)
      .digest();
    return Math.floor((digest.readUIntBE(0, 6) / 2 ** 48) * limit);
  }

  pick<Item>(choices: Choices<Item>): Item {
    return choices[this.below(choices.length)] ?? choices[0];
  }

  /** Up to `count` different items. */
  some<Item>(items: readonly Item[], count: number): Item[] {
    const places = new Set<number>();
    while (places.size < Math.min(count, items.length)) places.add(this.below(items.length));
    return [...places].flatMap((place) => items.slice(place, place + 1));
  }
}
