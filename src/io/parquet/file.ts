import type { ColumnMetaData, RowGroup } from "hyparquet";
import { parquetMetadata } from "hyparquet/src/metadata.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { GeonoteError } from "../../support/errors.js";
import { type Column, GeoColumn } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import { FileSchema } from "../arrow/file-schema.js";
import { extensionGeometry, type FieldGeometry, type Metadata } from "../arrow/geo-metadata.js";
import { type FieldHint, fieldHints } from "../arrow/ipc-message.js";
import { WkbCells } from "../arrow/wkb-cells.js";
import { asBuffer, type ByteSource } from "../source/byte-source.js";
import { assemble, presence } from "./assemble.js";
import { entryCodes } from "./leaf-column.js";
import { ByteValues } from "./leaf-values.js";
import { decodeChunk, type Leaf } from "./pages.js";
import { leavesOf, schemaFields, type SchemaNode } from "./schema.js";

/** Fetching this many unwanted bytes costs less than another request. */
const MERGED_GAP = 32 * 1024;

/** One Parquet file, of which only the footer and the wanted column chunks are fetched. */
export class ParquetFile {
  private constructor(
    private readonly source: ByteSource,
    readonly groups: readonly RowGroup[],
    readonly fields: readonly SchemaNode[],
    readonly schema: FileSchema,
    private readonly hints: ReadonlyMap<string, FieldHint>,
  ) {}

  static async open(source: ByteSource): Promise<ParquetFile> {
    const tail = asBuffer(await source.slice(source.size - 8, source.size));
    const magic = tail.toString("latin1", 4);
    if (magic === "PARE")
      throw new GeonoteError(`${source.label} is encrypted. Save a copy without encryption.`);
    if (magic !== "PAR1") throw new Error("its footer is missing");
    const footer = await source.slice(source.size - 8 - tail.readUInt32LE(0), source.size);
    const { schema, row_groups, num_rows, key_value_metadata } = parquetMetadata(footer, {
      geoparquet: false,
    });
    if (row_groups.reduce((sum, group) => sum + group.num_rows, 0n) !== num_rows) {
      throw new Error("its row groups do not add up to its number of rows");
    }
    const metadata = new Map(key_value_metadata?.map(({ key, value }) => [key, value ?? ""]));
    const message = Buffer.from(metadata.get("ARROW:schema") ?? "", "base64");
    const stored =
      message.length === 0 ? [] : fieldHints(message.subarray(message.readInt32LE() === -1 ? 8 : 4));
    const hints = new Map(stored.map((hint) => [hint.name, hint]));
    const fields = schemaFields(schema);
    const described = fields.map((field) => {
      const { name } = field.element;
      return [
        name,
        logicalGeometry(field, metadata) ?? extensionGeometry(hints.get(name)?.metadata),
      ] as const;
    });
    return new ParquetFile(
      source,
      row_groups,
      fields,
      new FileSchema(described, metadata, source.label),
      hints,
    );
  }

  /** The wanted columns of a row group that starts at `firstRow`. Without a group, the table has no rows. */
  async read(group: RowGroup | null, firstRow: number, columns: ReadonlySet<string> | null): Promise<Table> {
    const wanted = this.schema.wanted(columns);
    const size = Number(group?.num_rows ?? 0);
    const nodes = wanted.flatMap((at) => leavesOf(this.fields[at]));
    const chunks = nodes.map((node) =>
      size === 0 ? null : (group?.columns[node.firstLeaf].meta_data as ColumnMetaData),
    );
    const bytes = await this.fetch(chunks);
    let next = 0;
    const decoded = wanted.map((at): [string, Column] => {
      const [field, name] = [this.fields[at], this.schema.names[at]];
      const leaves = new Map(
        leavesOf(field).map((node) => [node.firstLeaf, decodeChunk(bytes[next], chunks[next++], node, size)]),
      );
      const leaf = leaves.get(field.firstLeaf) as Leaf;
      const spec = this.schema.geo.specs.get(name);
      const column =
        spec?.encoding === "wkb" && leaf.element === field.element && leaf.values instanceof ByteValues
          ? new GeoColumn(wkbInPages(leaf, leaf.values, field, this.source.label), spec.crs)
          : this.schema.decoded(name, assemble(field, leaves, this.hints.get(field.element.name)));
      if (column.size !== size) throw new Error("a column is not as long as its row group");
      return [name, column];
    });
    return this.schema.table(new Map(decoded), firstRow, size);
  }

  /** The bytes of each chunk. Neighbours come in one request. */
  private async fetch(chunks: readonly (ColumnMetaData | null)[]): Promise<Uint8Array[]> {
    const spans = chunks.map((chunk) => {
      const start = Number(chunk?.dictionary_page_offset || chunk?.data_page_offset || 0);
      return { start, end: start + Number(chunk?.total_compressed_size ?? 0) };
    });
    const bytes: Uint8Array[] = [];
    for (let first = 0, last = 0; first < spans.length; first = ++last) {
      const gapAfter = (at: number): number => spans[at + 1]?.start - spans[at].end;
      while (gapAfter(last) >= 0 && gapAfter(last) <= MERGED_GAP) last++;
      const origin = spans[first].start;
      const joined = await this.source.slice(origin, spans[last].end);
      for (const { start, end } of spans.slice(first, last + 1))
        bytes.push(joined.subarray(start - origin, end - origin));
    }
    return bytes;
  }
}

/** What the GEOMETRY and GEOGRAPHY types say. */
function logicalGeometry({ element: { logical_type } }: SchemaNode, metadata: Metadata): FieldGeometry {
  if (logical_type?.type !== "GEOMETRY" && logical_type?.type !== "GEOGRAPHY") return undefined;
  const given = logical_type.crs || undefined;
  const crs = given?.startsWith("projjson:")
    ? (metadata.get(given.slice(9)) ?? given)
    : given?.replace(/^srid:/, "EPSG:");
  return {
    encoding: "wkb",
    crs: crs === "EPSG:0" ? null : crs,
    edges: logical_type.type === "GEOGRAPHY" ? "spherical" : "planar",
  };
}

/** Decodes WKB where it lies in the pages. */
function wkbInPages(leaf: Leaf, values: ByteValues, field: SchemaNode, label: string): GeometryColumn {
  const { size, validity } = presence(leaf, field);
  const codes = entryCodes(values, size, validity);
  const [pages, starts, ends] = [
    values.entryPages.values,
    values.entryStarts.values,
    values.entryEnds.values,
  ];
  const cells = new WkbCells(
    size,
    values.pages.reduce((sum, page) => sum + page.length, 0),
  );
  for (let row = 0; row < size; row++) {
    const code = codes[row];
    if (code < 0) cells.builder.addMissing();
    else cells.add(values.pages[pages[code]], starts[code], ends[code]);
  }
  return cells.finish(label);
}
