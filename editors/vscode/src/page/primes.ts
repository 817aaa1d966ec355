// The associated primes as an ordered set, and their types. A prime is its index among the components.

import type { Component } from "../protocol";

/** The primes that agree in every number that depends on no choice. */
export interface PrimeType {
  dim: number;
  degree: Component["degree"];
  length: Component["lengthMultiplicity"];
  embedded: boolean;
  primes: number[];
}

export function typesOf(components: Component[]): PrimeType[] {
  const types = new Map<string, PrimeType>();
  for (const [index, { dim, degree, lengthMultiplicity: length, embedded }] of components.entries()) {
    const key = [dim, degree, length, embedded].join();
    const type = types.get(key) ?? { dim, degree, length, embedded, primes: [] };
    type.primes.push(index);
    types.set(key, type);
  }
  return [...types.values()];
}

/** The pairs (upper, lower) of primes where the upper contains the lower, with no other between. */
export function covers(components: Component[]): [number, number][] {
  const dimOf = (index: number): number => components[index]?.dim ?? 0;
  return components.flatMap(({ contains }, upper) => {
    const reached = new Set<number>();
    const pairs: [number, number][] = [];
    for (const lower of contains.toSorted((left, right) => dimOf(left) - dimOf(right))) {
      if (!reached.has(lower)) {
        pairs.push([upper, lower]);
        components[lower]?.contains.forEach((further) => reached.add(further));
      }
    }
    return pairs;
  });
}

/** The primes that `prime` lies on, which it contains, and those that lie on it. */
export function chainOf(components: Component[], prime: number): { below: number[]; above: number[] } {
  return {
    below: components[prime]?.contains ?? [],
    above: [...components.keys()].filter((other) => components[other]?.contains.includes(prime)),
  };
}

/** `1–4, 7` for the primes 0, 1, 2, 3 and 6. */
export function numbersOf(primes: number[]): string {
  const runs: [number, number][] = [];
  for (const prime of primes.toSorted((left, right) => left - right)) {
    const last = runs.at(-1);
    if (last?.[1] === prime) {
      last[1] = prime + 1;
    } else {
      runs.push([prime + 1, prime + 1]);
    }
  }
  return runs.map(([from, to]) => (from === to ? from : `${from}${to === from + 1 ? ", " : "–"}${to}`)).join(", ");
}
