import { readAll } from "../../io/source/byte-source.js";
import { openSource } from "../../io/source/open.js";

/** The bytes that a user's specification names: a file, a URL or a data URL. */
export async function loadResource(uri: string): Promise<Buffer> {
  if (uri.startsWith("data:")) return Buffer.from(await (await fetch(uri)).arrayBuffer());
  const source = await openSource(uri, "vega_lite");
  try {
    return Buffer.from(await readAll(source));
  } finally {
    await source.close();
  }
}
