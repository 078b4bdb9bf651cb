import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { DataFrame, read, read_batches, read_csv, read_excel } from "../../src/index.js";
import { DecimalScanner } from "../../src/io/text/decimal.js";
import { seededRandom } from "../../src/support/random.js";
import { columnsOf, fileOf, freshPath, outcomeOf, typesOf } from "./files.js";

const csv = (text, options) => read_csv(Buffer.from(text), options);
const values = async (text, options) => columnsOf(await csv(text, options));

describe("files as people save them", () => {
  const clean = "zip,town,people,km2\n01067,Dresden,556227,328.8\n50667,Köln,,405.01\n";
  const expected = {
    zip: ["01067", "50667"],
    town: ["Dresden", "Köln"],
    people: [556227, null],
    km2: [328.8, 405.01],
  };
  const european = clean.replaceAll(",", ";").replaceAll(".", ",");

  test.each([
    ["clean", clean, /^$/],
    ["a byte-order mark", `\ufeff${clean}`, /^$/],
    ["UTF-16 with tabs", iconv.encode(clean.replaceAll(",", "\t"), "utf-16le", { addBOM: true }), /^$/],
    ["UTF-16 with no mark", iconv.encode(clean, "utf-16be"), /^$/],
    ["Windows-1252", iconv.encode(clean, "windows-1252"), /read as windows-1252, which gives "Köln"/],
    ["CRLF", clean.replaceAll("\n", "\r\n"), /^$/],
    ["CR", clean.replaceAll("\n", "\r"), /^$/],
    ["no last line end", clean.trim(), /^$/],
    ["semicolons and decimal commas", european, /^$/],
    ["a sep= line", `sep=;\r\n${european}`, /^$/],
    ["thousands with points", european.replace("556227", "556.227"), /"556.227" was read as 556227/],
    ["thousands with spaces", european.replace("556227", "556\u202f227"), /^$/],
    [
      "title rows",
      `Towns of Germany,,,\nSource: census, 2022\n\n${clean}`,
      /2 rows above the column names were skipped/,
    ],
    ["blank rows", clean.replaceAll("\n", "\n\n,,,\n"), /^$/],
    ["trailing separators", clean.replaceAll("\n", ",\n"), /^$/],
    ["everything quoted", clean.replace(/[^,\n]+/g, '"$&"'), /^$/],
    ["spaces after commas", clean.replaceAll(",", ", "), /^$/],
    ["spaces, but not before a quote", clean.replaceAll(",", ", ").replace(" Köln", '"Köln"'), /^$/],
    ["gzip", gzipSync(clean), /^$/],
  ])("%s", async (_, content, warning) => {
    const { result, warned } = await outcomeOf(() => csv(content));
    expect(columnsOf(result)).toEqual(expected);
    expect(typesOf(result)).toEqual(["string", "string", "integer", "float"]);
    expect(warned).toMatch(warning);
  });

  test("1,234 on its own is left as text, with the options that settle it", async () => {
    const { result, warned } = await outcomeOf(() => values("a;b\nx;1,234\n"));
    expect(result.b).toEqual(["1,234"]);
    expect(warned).toMatch(/decimal: ",".*thousands: ","/);
    expect((await values("a;b\nx;1,234\n", { decimal: "," })).b).toEqual([1.234]);
    expect((await values("a;b\nx;1,234\n", { thousands: "," })).b).toEqual([1234]);
  });

  test.each([
    ["1.5 2 #DIV/0!", /"b" is mostly numbers.*"#DIV\/0!".*na_values/],
    ["1.5 2 (3)", /because of "\(3\)"/],
    ["1.5 2 3-", /because of "3-"/],
    ["km 1 2", /because of "km"/],
    ["01 10 11 2A", /^$/],
    ["1 x y", /^$/],
  ])("numbers among other text: %s", async (cells, warning) => {
    const text = `a,b\n${cells.replace(/(\S+) ?/g, "x,$1\n")}`;
    const { result, warned } = await outcomeOf(() => values(text));
    expect([result.b, warned]).toEqual([cells.split(" "), expect.stringMatching(warning)]);
    expect((await outcomeOf(() => csv(text, { dtype: { b: "string" } }))).warned).toBe("");
  });

  test("decimals stored as text in a workbook are pointed out, and ids are not", async () => {
    const path = freshPath("a.xlsx");
    await new DataFrame({ id: ["36061", "25025"], share: ["0.25", "3"] }).to_excel(path);
    expect((await outcomeOf(() => read_excel(path))).warned).toMatch(
      /^[^\n]*"share" was left as text[^\n]*$/,
    );
    const { result, warned } = await outcomeOf(() => read_excel(path, { dtype: { share: "float" } }));
    expect([columnsOf(result).share, warned]).toEqual([[0.25, 3], ""]);
  });

  test.each(["csv", "xlsx"])("a row of totals in a .%s file is pointed out", async (extension) => {
    const outcome = async (town, options) => {
      const path = freshPath(`a.${extension}`);
      await new DataFrame({ town, people: [1, 2, 3] })[extension === "csv" ? "to_csv" : "to_excel"](path);
      const { result, warned } = await outcomeOf(() => read(path, options));
      return [result.get("people").sum(), warned];
    };
    expect(await outcome(["a", "b", "Total"])).toEqual([6, expect.stringContaining("{ skipfooter: 1 }")]);
    expect(await outcome(["a", "b", "Total"], { skipfooter: 1 })).toEqual([3, ""]);
    expect(await outcome(["a", "b", "Total"], { skipfooter: 0 })).toEqual([6, ""]);
    expect(await outcome(["Total", "b", "Total"])).toEqual([6, ""]);
  });

  test("a .tsv file of one column keeps its commas, and one that is really CSV is split", async () => {
    const geometry = ["LINESTRING (0 0, 1 1)", "LINESTRING (2 2, 3 3)"];
    expect(columnsOf(await read(fileOf("a.tsv", `geometry\n${geometry.join("\n")}\n`)))).toEqual({
      geometry,
    });
    expect(columnsOf(await read(fileOf("a.tsv", clean)))).toEqual(expected);
  });

  test("a NUL in the text is named as the cause", () =>
    expect(read(fileOf("a.csv", clean.replace("Dres", "Dres\0")))).rejects.toThrow(/NUL byte/));

  test("short rows are filled, and long ones name their line", async () => {
    const { result, warned } = await outcomeOf(() => values("a,b,c\n1,2,3\n4,5\n"));
    expect(result.c).toEqual([3, null]);
    expect(warned).toMatch(/line 3 has 2 cells/);
    const long = 'a,b\n"x\ny",2\n3,4,5\n6,7\n';
    await expect(csv(long)).rejects.toThrow(/line 4 has 3 cells where the header has 2.*on_bad_lines/);
    expect((await values(long, { on_bad_lines: "skip" })).b).toEqual([2, 7]);
  });

  test("an unclosed quote is an error, and a quote within text is text", async () => {
    await expect(csv('a,b\n1,"cut sho')).rejects.toThrow(/line 2 is never closed/);
    await expect(csv('a,b\n1,"open\n2,x\n3,"next"\n')).rejects.toThrow(/line 2 is never closed/);
    expect((await values('a,b\n1,5" pipe\n2,"Old" Mill\n3,"say ""hi"", twice"\n')).b).toEqual([
      '5" pipe',
      '"Old" Mill',
      'say "hi", twice',
    ]);
  });
});

describe("types", () => {
  test("large integers, flags, missing marks and Namibia", async () => {
    const frame = await csv(
      "id,ok,n,iso,huge,__proto__\n9007199254740993,True,NA,NA,99999999999999999999,1\n,FALSE,2,N/A,1,2\n",
    );
    expect(frame.get("__proto__").to_list()).toEqual([1, 2]);
    expect(columnsOf(frame)).toMatchObject({
      id: [9007199254740993n, null],
      ok: [true, false],
      n: [null, 2],
      iso: ["NA", null],
      huge: ["99999999999999999999", "1"],
    });
  });

  test("decimals are rounded exactly as JavaScript rounds them", () => {
    const random = seededRandom(1);
    const scanner = new DecimalScanner();
    const texts = Array.from({ length: 100_000 }, (_, i) => {
      const number = (random() - 0.5) * 10 ** Math.floor(random() * 24 - 8);
      return [String(number), number.toFixed(i % 30), number.toPrecision(17), number.toExponential()][i % 4];
    });
    expect(texts.filter((text) => scanner.scan(Buffer.from(`${text},`), 0) !== Number(text))).toEqual([]);
  });

  test("dates are read on request, day first if they show it or are said to be", async () => {
    const days = async (text, options) =>
      (await values(`d,n\n${text}`, { parse_dates: ["d"], ...options })).d;
    expect(await days("01/02/2024,1\n25/12/2024,2")).toEqual(["2024-02-01", "2024-12-25"]);
    expect(await days("01/02/2024,1", { dayfirst: true })).toEqual(["2024-02-01"]);
    expect((await outcomeOf(() => days("01/02/2024,1"))).warned).toMatch(/dayfirst/);
    expect(
      typesOf(
        await csv("a,b,c,d\n2024-01-02,2024-01-02 08:00,2024-01-02T08:00+01:00,x", { parse_dates: true }),
      ),
    ).toEqual(["date", "datetime", "instant", "string"]);
  });
});

describe("options", () => {
  const text = "a,b,c\n1,x,-9999\n2,y,7\n3,z,8\n";

  test.each([
    [
      { usecols: ["c", "a"], nrows: 1 },
      { c: [-9999], a: [1] },
    ],
    [{ usecols: [1] }, { b: ["x", "y", "z"] }],
    [{ usecols: ["c"], na_values: -9999 }, { c: [null, 7, 8] }],
    [
      { skiprows: 2, names: ["p", "q", "r"], skipfooter: 1 },
      { p: [2], q: ["y"], r: [7] },
    ],
    [{ header: null, nrows: 1, usecols: ["1"] }, { 1: ["b"] }],
    [{ dtype: { a: "string" }, usecols: ["a"] }, { a: ["1", "2", "3"] }],
    [{ comment: "2", usecols: ["a"] }, { a: [1, 3] }],
  ])("%j", async (options, expected) => expect(await values(text, options)).toEqual(expected));

  test("labels, runs of spaces and footers", async () => {
    expect((await csv(text, { index_col: "b" })).loc("y", "c")).toBe(7);
    expect(await values("  a  b\n 1\t 2 \n", { sep: "\\s+" })).toEqual({ a: [1], b: [2] });
    expect(await outcomeOf(() => values("a,b\n1,2\nSource: x\nsee a, b, c\n", { skipfooter: 2 }))).toEqual({
      result: { a: [1], b: [2] },
      warned: "",
    });
  });

  test("slips are named", async () => {
    await expect(csv(text, { usecols: ["A"] })).rejects.toThrow(/no column "A". Did you mean "a"/);
    await expect(csv(text, { dtype: { d: "string" } })).rejects.toThrow(/no column "d"/);
    await expect(csv(text, { dayfirst: true })).rejects.toThrow(/parse_dates/);
    await expect(csv(text, { sep: "::" })).rejects.toThrow(/single ASCII character/);
  });
});

describe("geometry", () => {
  const points = (text, options) => outcomeOf(() => read(fileOf("a.csv", text), options));

  test.each([
    "lon,lat",
    "LONGITUDE,Latitude",
    "Long.,Lat.",
    "decimalLongitude,decimalLatitude",
    "stop_lon,stop_lat",
    "Longitude (°E),Latitude (°N)",
    "Längengrad,Breitengrad",
  ])("%s are longitude and latitude", async (header) => {
    const { result, warned } = await points(`${header}\n-6.25,53.5\n`);
    expect([result.geometry.iloc(0).wkt, result.crs.to_epsg(), warned]).toEqual([
      "POINT (-6.25 53.5)",
      4326,
      "",
    ]);
  });

  test("a CRS is never guessed for x and y, or for values that are no degrees", async () => {
    for (const [text, warning] of [
      ["X,Y\n1,2\n", /does not say which CRS/],
      ["lon,lat\n35.7,139.7\n", /swapped/],
    ]) {
      const { result, warned } = await points(text);
      expect(result.crs).toBeNull();
      expect(warned).toMatch(warning);
    }
    expect((await points("e,n\n1,2\n", { x: "e", y: "n", crs: 2157 })).result.crs.to_epsg()).toBe(2157);
  });

  test("rows without coordinates stay, and text among coordinates is named", async () => {
    expect(columnsOf((await points("n,lon,lat\na,1,2\nb,,\n")).result).geometry).toEqual([
      "POINT (1 2)",
      null,
    ]);
    expect((await points("lon,lat\n1,2\n?,3\n")).warned).toMatch(/without geometry.*row 1 has "\?"/);
  });

  test.each([
    "SRID=4326;POINT(1 2)",
    "0101000020E6100000000000000000F03F0000000000000040",
    '"{""type"":""Point"",""coordinates"":[1,2]}"',
  ])("%s is a point with a CRS", async (cell) => {
    const { result } = await points(`id,geom\n1,${cell}\n`);
    expect([columnsOf(result), result.crs.to_epsg()]).toEqual([{ id: [1], geometry: ["POINT (1 2)"] }, 4326]);
  });
});

test("a file of many chunks reads the same whole and in batches", async () => {
  const count = 150_000;
  const padding = "é".repeat(30);
  const path = fileOf(
    "big.csv",
    `id,note\r\n${Array.from({ length: count }, (_, i) => `${i},"${padding}""\r\n${i}"\r\n`).join("")}`,
  );
  const isRight = (frame, first) =>
    frame
      .get("id")
      .to_list()
      .every((id, i) => id === first + i) &&
    frame
      .get("note")
      .to_list()
      .every((note, i) => note === `${padding}"\r\n${first + i}`);
  const whole = await read_csv(path);
  expect([whole.size, isRight(whole, 0)]).toEqual([count, true]);
  const batches = [];
  for await (const batch of read_batches(path, { batch_size: 60_000 }))
    batches.push([batch.size, isRight(batch, 60_000 * batches.length)]);
  expect(batches).toEqual([
    [60_000, true],
    [60_000, true],
    [30_000, true],
  ]);
});

describe("writing", () => {
  test("values come back as they were, a row of nulls included", async () => {
    const frame = new DataFrame({
      t: ['a,"b"\nc', null, "007"],
      x: new Float64Array([1, NaN, -0.5]),
      n: [2n ** 60n, null, 1],
      ok: [true, null, false],
    });
    expect(frame.to_csv()).toBe(
      't,x,n,ok\n"a,""b""\nc",1.0,1152921504606846976,True\n"",,,\n007,-0.5,1,False\n',
    );
    for (const [name, options] of [
      ["a.csv"],
      ["a.tsv"],
      ["a.csv.gz"],
      ["a.csv", { sep: ";", decimal: ",", encoding: "utf-8-sig" }],
      ["a.csv", { encoding: "utf-16" }],
    ]) {
      const path = freshPath(name);
      await frame.to_csv(path, options);
      expect(columnsOf(await read_csv(path))).toEqual(columnsOf(frame));
    }
  });

  test("text that a spreadsheet would run is guarded, unless that is turned off", async () => {
    const frame = new DataFrame({ "=a": ["=1+1", "@SUM(A1)", "-5", "+cmd", "-"] });
    const { result, warned } = await outcomeOf(() => frame.to_csv());
    expect(result).toBe("'=a\n'=1+1\n'@SUM(A1)\n-5\n'+cmd\n-\n");
    expect(warned).toMatch(/escape_formulas: false/);
    expect(frame.to_csv({ escape_formulas: false })).toBe("=a\n=1+1\n@SUM(A1)\n-5\n+cmd\n-\n");
  });

  test("appending needs the same columns, and a failed write leaves the file whole", async () => {
    const path = fileOf("a.csv", "a,b\n1,x");
    await new DataFrame({ a: [2], b: ["y"] }).to_csv(path, { mode: "a" });
    await expect(new DataFrame({ b: ["y"], a: [2] }).to_csv(path, { mode: "a" })).rejects.toThrow(
      /has the columns "a", "b"/,
    );
    await expect(new DataFrame({ a: ["東"] }).to_csv(path, { encoding: "windows-1252" })).rejects.toThrow(
      /cannot store/,
    );
    expect(readFileSync(path, "utf8")).toBe("a,b\n1,x\n2,y\n");
  });
});
