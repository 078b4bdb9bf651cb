import { expect, test } from "vitest";
import { ByteWriter } from "../../src/io/text/byte-writer.js";
import { seededRandom } from "../../src/support/random.js";

test("numbers are written as String writes them", () => {
  const random = seededRandom(3);
  const values = [0, -0, 1, -1, 9.999999999, 10, 999999999.999999, 999999999.9999999, 1e9, 1e21, 5e-324];
  for (let i = 0; i < 50_000; i++) {
    const value = (random() - 0.5) * 10 ** (13 * random() - 2);
    values.push(value, Number(value.toFixed(Math.floor(12 * random()))));
  }
  const out = new ByteWriter();
  for (const value of values) {
    out.number(value);
    out.text("é");
  }
  const written = out.take().toString().split("é");
  expect(values.filter((value, i) => written[i] !== String(value))).toEqual([]);
});
