import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { list_layers, read } from "../../src/index.js";
import { columnsOf, fileOf, outcomeOf } from "./files.js";

const place = (name, coordinates = "1,2") =>
  `<Placemark><name>${name}</name><Point><coordinates>${coordinates}</coordinates></Point></Placemark>`;
const kml = (body, head = "") =>
  `${head}<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${body}</Document></kml>`;

test("KML's folders are read together, or one as a layer", async () => {
  const path = fileOf(
    "a.kml",
    kml(
      `<Folder><name>A</name>${place("007")}</Folder><Folder><name>B</name>${place("<![CDATA[<b>]]>", "3, 4, 5")}</Folder>`,
    ),
  );
  expect(columnsOf(await read(path))).toMatchObject({
    Name: ["007", "<b>"],
    folder: ["A", "B"],
    geometry: ["POINT (1 2)", "POINT Z (3 4 5)"],
  });
  expect((await read(path, { layer: "B" })).size).toBe(1);
});

test("the documents that a KMZ links to inside itself are its layers", async () => {
  const link = "<NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink>";
  const members = { "doc.kml": kml(link), "layers/a.kml": kml(place("a")), "layers/b.kml": kml(place("b")) };
  const path = fileOf(
    "a.kmz",
    zipSync(Object.fromEntries(Object.entries(members).map(([name, text]) => [name, Buffer.from(text)]))),
  );
  expect(columnsOf(await list_layers(path)).name).toEqual(["a", "b"]);
  expect(columnsOf(await read(path, { layer: "b" })).Name).toEqual(["b"]);
});

test("a declared encoding is followed", async () => {
  const text = kml(place("Köln"), '<?xml version="1.0" encoding="ISO-8859-1"?>');
  const { result, warned } = await outcomeOf(() => read(Buffer.from(text, "latin1")));
  expect([result.get("Name").iloc(0), warned]).toEqual(["Köln", ""]);
});

test.each([kml(place("a", "700000,730000")), '<gpx><wpt lon="700000" lat="730000"/></gpx>'])(
  "coordinates that are no degrees warn (%#)",
  async (text) => {
    expect((await outcomeOf(() => read(Buffer.from(text)))).warned).toMatch(/do not fit.*allow_override/);
  },
);

test("entities are not expanded, and nesting has a limit", async () => {
  await expect(
    read(fileOf("a.kml", kml(place("&a;"), '<!DOCTYPE kml [<!ENTITY a "text">]>'))),
  ).rejects.toThrow(/not expanded/);
  await expect(read(fileOf("a.kml", kml("<Folder>".repeat(5000))))).rejects.toThrow(/limits.max_nesting/);
});

test("a TopoJSON's shared arcs become rings", async () => {
  const topology = {
    type: "Topology",
    transform: { scale: [2, 2], translate: [10, 0] },
    arcs: [
      [
        [0, 0],
        [1, 1],
      ],
      [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
    ],
    objects: {
      plots: {
        type: "GeometryCollection",
        geometries: [{ type: "Polygon", arcs: [[1, -1]], id: "01", properties: { n: 1 } }],
      },
    },
  };
  expect(columnsOf(await read(Buffer.from(JSON.stringify(topology))))).toEqual({
    id: ["01"],
    n: [1],
    geometry: ["POLYGON ((10 0, 12 0, 12 2, 10 0))"],
  });
});
