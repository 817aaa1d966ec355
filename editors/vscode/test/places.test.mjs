// The places of errors in what Lasker and Singular print. editors/test runs this.
import assert from "node:assert/strict";
import { it } from "node:test";

import { load } from "./modules.mjs";

const { lineOf, placeIn } = await load("run/places.ts");

it("reads file, line and quote", () => {
  const read = (printed) => {
    const { start, length, file, line, quote } = placeIn(printed) ?? {};
    return length && [printed.slice(start, start + length), file, line, quote];
  };
  assert.deepEqual(read(" --> C:\\a b\\e.sing:8:1"), ["C:\\a b\\e.sing:8:1", "C:\\a b\\e.sing", 8, undefined]);
  assert.deepEqual(read("8 | f(3);"), ["8 | f(3);", undefined, undefined, "f(3);"]);
  assert.deepEqual(read("   ? error occurred in or before a b.sing line 12: `k;`"), ["a b.sing line 12: `k;`", "a b.sing", 12, "k;"]);
  assert.deepEqual(read("   ? error occurred in or before my.lib::f line 3: ` k;`").slice(1), ["my.lib", 3, " k;"]);
  assert.deepEqual(read("   ? error occurred in or before ::f line 3: `k;`").slice(1), [undefined, 3, "k;"]);
  assert.deepEqual(read("   ? error occurred in or before STDIN line 2: `k;`").slice(1), [undefined, 2, "k;"]);
  assert.equal(read("_[1]=x2"), undefined);
});

it("trusts the quote before the number, and takes its nearest place", () => {
  const lines = ["k;", "int n;", "\tk;", "n;", "size(x);"];
  assert.deepEqual([lineOf(lines, "k;", 4), lineOf(lines, "k;", 0), lineOf(lines, "gone;", 3), lineOf(lines, undefined, 1)], [2, 0, 3, 1]);
});
