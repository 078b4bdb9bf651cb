import { describe, expect, test } from "vitest";
import { concat, DataFrame, GeoDataFrame, points_from_xy, Series, to_datetime } from "../../src/index.js";
import { warningsOf } from "../harness/index.js";

const counties = () =>
  new DataFrame({ fips: ["06037", "36061", "44007"], name: ["Los Angeles", "New York", "Providence"] });

describe("merge", () => {
  test("refuses a number key against a text key, naming both", () => {
    const rates = new DataFrame({ id: [6037, 36061], rate: [0.1, 0.2] });
    expect(() => counties().merge(rates, { left_on: "fips", right_on: "id" })).toThrow(
      /"fips".*"06037".*"id".*6037.*zfill\(5\)/,
    );
    const mended = rates.assign({ fips: rates.get("id").astype("string").str.zfill(5) });
    expect(counties().merge(mended, { on: "fips" }).get("rate").to_list()).toEqual([0.1, 0.2]);
  });

  test("reports unmatched keys when asked, and unasked when nothing matches", () => {
    const rates = new DataFrame({ fips: ["6037", "36061"], rate: [0.1, 0.2] });
    const said = (right, options) => warningsOf(() => counties().merge(right, options));
    expect(said(rates)).toEqual([]);
    expect(said(rates, { unmatched: "warn" })).toEqual([
      expect.stringMatching(/2 keys on the left .*"06037".*1 key on the right .*"6037"/),
    ]);
    expect(said(rates.head(1))).toEqual([expect.stringMatching(/no rows match/)]);
    expect(() => counties().merge(rates, { unmatched: "raise" })).toThrow(/no partner/);
  });

  test("keeps apart ids that differ only past 2^53", () => {
    const ids = [2n ** 53n, 2n ** 53n + 1n];
    const merged = new DataFrame({ id: ids }).merge(new DataFrame({ id: [ids[1]], v: [7] }), { how: "left" });
    expect(merged.get("v").to_list()).toEqual([null, 7]);
    expect(merged.get("id").iloc(1)).toBe(ids[1]);
  });
});

test("an integer column with gaps stays one, and its sum keeps every digit", () => {
  const column = new Series([1, null, 3]);
  expect([column.dtype, column.shift().dtype, column.add(1).dtype]).toEqual([
    "integer",
    "integer",
    "integer",
  ]);
  expect(new Series([2 ** 53 - 1, 2]).sum()).toBe(2n ** 53n + 1n);
});

test("a callback that calculates with a missing value warns", () => {
  const frame = new DataFrame({ pop: [10, null], area: [2, 4] });
  expect(warningsOf(() => frame.assign({ density: (row) => row.pop / row.area }))).toEqual([
    expect.stringMatching(/row 1.*"pop" is missing/),
  ]);
  expect(frame.get("pop").div(frame.get("area")).to_list()).toEqual([5, null]);
});

test("a misspelt column or option suggests the right one", () => {
  expect(() => counties().get("nmae")).toThrow(/Did you mean "name"/);
  expect(() => counties().sort_values("name", { acending: false })).toThrow(/ascending/);
  expect(() => counties().filter((row) => row.fisp === "1")).toThrow(/Did you mean "fips"/);
});

test("a seeded sample repeats, and takes no row twice", () => {
  const frame = new DataFrame({ i: Array.from({ length: 50 }, (_, i) => i) });
  const drawn = (random_state) => frame.sample(20, { random_state }).get("i").to_list();
  expect(drawn(1)).toEqual(drawn(1));
  expect(drawn(1)).not.toEqual(drawn(2));
  expect(new Set(drawn(3)).size).toBe(20);
  expect(() => frame.sample(51)).toThrow(/replace/);
});

test("dates that could be read two ways are not guessed in silence", () => {
  const days = (options) => to_datetime(new Series(["1/5/2020", "2/5/2020"]), options).dt.day.to_list();
  expect(warningsOf(() => expect(days()).toEqual([5, 5]))).toEqual([expect.stringMatching(/dayfirst/)]);
  expect(warningsOf(() => expect(days({ dayfirst: true })).toEqual([1, 2]))).toEqual([]);
  expect(() => to_datetime(new Series(["2020-02-30"]))).toThrow(/2020-02-30/);
});

test("frames in different CRSs are not stacked", () => {
  const place = (crs) => new GeoDataFrame({}, { geometry: points_from_xy([1], [2]), crs });
  expect(concat([place(4326), place("OGC:CRS84")]).size).toBe(2);
  expect(() => concat([place(4326), place(3857)])).toThrow(/to_crs/);
});

test("latitude and longitude given the wrong way round are noticed", () => {
  expect(warningsOf(() => points_from_xy([34.05], [-118.24], { crs: 4326 }))).toEqual([
    expect.stringMatching(/swap/),
  ]);
});
