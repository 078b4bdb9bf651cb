import { joined, type Notebook } from "../notebook.js";

const MASK = "********";
/** A shorter secret is masked only where it is written, since it could be part of any word or number. */
const SHORTEST_SOUGHT = 8;

const literalAfter = (name: string): RegExp =>
  new RegExp(
    `(${name}["'\\]]*\\s*(?::\\s*string\\s*=|[:=])\\s*(?:[\\w.]+\\s*(?:\\?\\?|\\|\\|)\\s*)?["'\`])([^"'\`\\n]+)(?=["'\`])`,
    "gi",
  );
const KEY_VARIABLE = /api_?key["']?\s*:\s*([a-z_]\w*)\s*[,}]/gi;
const URL_PASSWORD = /(\b[a-z]+:\/\/[^\s:/@"'`]+:)((?!\$\{)[^\s/@"'`]+)(?=@)/g;

/** The notebook with API keys and the passwords of URLs masked, in its code and wherever else they appear. */
export function withoutSecrets(notebook: Notebook): Notebook {
  const code = notebook.cells.map((cell) => joined(cell.source)).join("\n");
  const holders = [...code.matchAll(KEY_VARIABLE)].map(([, name]) => literalAfter(`\\b${name}`));
  const patterns = [literalAfter("api_?key"), URL_PASSWORD, ...holders];
  const written = patterns.flatMap((pattern) => [...code.matchAll(pattern)].map(([, , secret]) => secret));
  const sought = [...written, process.env.ORS_API_KEY ?? ""].filter(
    (secret) => secret.length >= SHORTEST_SOUGHT,
  );

  const cells = notebook.cells.map((cell) => ({
    ...cell,
    source: patterns.reduce((text, pattern) => text.replace(pattern, `$1${MASK}`), joined(cell.source)),
  }));
  const masked = (_: string, value: unknown): unknown =>
    typeof value === "string" ? sought.reduce((text, secret) => text.replaceAll(secret, MASK), value) : value;
  return {
    ...notebook,
    cells: JSON.parse(
      JSON.stringify(cells, (key, value) => (key.endsWith("_type") ? value : masked(key, value))),
    ),
  };
}
