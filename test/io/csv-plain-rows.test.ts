import { expect, test } from "vitest";
import { read_csv } from "geonote";
import { seededRandom } from "../../src/support/random.js";
import { warningsOf } from "../harness/index.js";

const CELLS = {
  whole: ["0", "7", "-12", "999999999", "4294967297", "-0", "+5", ""],
  fraction: ["1.5", "-0.25", "3.", ".5", "12345.6789", "123456789.1", "0.1234567890123456789", "1e-3", "NA"],
  text: ["farm", "Zürich", '"a, b"', '"say ""so"""', '""', "NA", "", "12 High St", 'a "b"'],
  empty: ["", "", "NA"],
};
const ODD = [
  "007",
  " 5",
  '"5"',
  "9007199254740993",
  '"a\nb"',
  '"Old" Mill',
  " ",
  "1,2",
  "-",
  "1.2.3",
  "1e",
  "\0",
];

function randomFile(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const kinds = Array.from({ length: 1 + Math.floor(random() * 4) }, () => pick(Object.values(CELLS)));
  const oddness = pick([0, 0, 0.002]);
  const lines = Array.from({ length: 300 }, () =>
    random() < 0.01 ? "" : kinds.map((cells) => pick(random() < oddness ? ODD : cells)).join(","),
  );
  const ending = pick(["\n", "\r\n", "\r"]);
  return Buffer.from([kinds.map((_, i) => `c${i}`).join(","), ...lines].join(ending) + pick(["", ending]));
}

async function outcome(bytes, options) {
  let result;
  const warnings = await warningsOf(async () => {
    result = await read_csv(bytes, { sep: ",", header: 0, ...options }).then(
      (frame) => [frame.dtypes.to_list(), frame.columns.map((name) => frame.get(name).to_list())],
      (error) => error.message,
    );
  });
  return { result, warnings };
}

// Naming a comment mark, though none is in the file, makes the reader take the thorough way.
test("the one-pass reader gives what the thorough one does, with the same warnings and errors", async () => {
  const random = seededRandom(3);
  let frames = 0;
  for (let round = 0; round < 400; round++) {
    const bytes = randomFile(random);
    const quick = await outcome(bytes, {});
    expect(quick, bytes.toString()).toEqual(await outcome(bytes, { comment: "~" }));
    frames += Number(Array.isArray(quick.result));
  }
  expect(frames).toBeGreaterThan(300);
});

test("a long file that turns irregular near its end loses no row, and names the right line", async () => {
  const rows = Array.from({ length: 600_000 }, (_, i) => `${i},${i / 8},station ${i % 50_000}\n`).join("");
  const frame = await read_csv(Buffer.from(`id,level,name\n${rows}x1,0.5,"two\nlines"\n`));
  expect(frame.size).toBe(600_001);
  expect(frame.get("id").tail(2).to_list()).toEqual(["599999", "x1"]);
  expect(frame.get("level").sum()).toBe((599_999 * 600_000) / 16 + 0.5);
  expect(frame.get("name").nunique()).toBe(50_001);
  await expect(read_csv(Buffer.from(`id,level,name\n\n${rows}1,2,a,b\n`))).rejects.toThrow(
    "line 600003 has 4",
  );
});
