import { SaxesParser } from "saxes";
import { GeonoteError, messageOf } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { type ByteSource, damaged, readHead } from "../source/byte-source.js";
import { encodingNamed, UTF8 } from "../text/encoding.js";
import { utf8Chunks } from "../text/window.js";

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
}

/** Listing a file's layers and then reading one parses it once. */
const parsed = new WeakMap<ByteSource, XmlElement>();

/** The root of a document. Entities that the document defines are never expanded. */
export async function readXml(
  source: ByteSource,
  encoding?: string,
  progress?: (fraction: number) => void,
): Promise<XmlElement> {
  const known = parsed.get(source);
  if (known && encoding === undefined) return known;
  const open: XmlElement[] = [{ name: "", attributes: {}, children: [], text: "" }];
  const parser = new SaxesParser();
  parser.ENTITIES.nbsp = "\u00a0";
  parser.on("opentag", ({ name, attributes }) => {
    checkLimit("max_nesting", open.length, () => `${source.label} is nested ${open.length} levels deep`);
    const element = { name: name.slice(name.indexOf(":") + 1), attributes, children: [], text: "" };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => void open.pop());
  for (const event of ["text", "cdata"] as const)
    parser.on(event, (text) => void (open[open.length - 1].text += text));
  let done = 0;
  try {
    for await (const chunk of utf8Chunks(source, encoding ?? (await declaredEncoding(source)))) {
      parser.write(done === 0 ? chunk.toString().trimStart() : chunk.toString());
      progress?.((done += chunk.length) / source.size);
      done ||= chunk.length;
    }
    if (open.length > 1) throw damaged(source, `its XML ends inside <${open[open.length - 1].name}>`);
    parser.close();
  } catch (error) {
    const [, line, fault] = /^(\d+):\d+: (.*?)\.?$/s.exec(messageOf(error)) ?? [];
    if (error instanceof GeonoteError || line === undefined) throw error;
    const advice = fault.includes("entity")
      ? "Write & as &amp;, and spell out entities of the file's own, which are not expanded"
      : "Correct it, or export it again";
    throw new GeonoteError(`${source.label} is not valid XML: at line ${line}, ${fault}. ${advice}.`, {
      cause: error,
    });
  }
  parsed.set(source, open[0].children[0]);
  return open[0].children[0];
}

/** Many files claim UTF-8 wrongly, so that claim is left to be checked against the bytes. */
async function declaredEncoding(source: ByteSource): Promise<string | undefined> {
  const name = /^\s*<\?xml[^>]*encoding=["']([^"']+)/.exec(
    (await readHead(source, 200)).toString("latin1"),
  )?.[1];
  const encoding = name && encodingNamed(name);
  return encoding && encoding !== UTF8 && !/^utf-?(16|32)/.test(encoding) ? encoding : undefined;
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function childNamed(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((child) => child.name === name);
}

/** The trimmed text within an element, markup aside; `null` if there is none. */
export function textOf(element: XmlElement | undefined): string | null {
  return (
    (element && [element.text.trim(), ...element.children.map(textOf)].filter(Boolean).join(" ")) || null
  );
}
