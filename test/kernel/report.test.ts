import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { reportPage } from "../../kernel/report/page.js";
import { Image } from "../../src/index.js";
import { DISPLAY } from "../../src/support/mime.js";
import { scratchFolder } from "../harness/index.js";
import { code, markdown } from "./helpers.js";

const PNG =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==";

const page = (cells, options = {}) =>
  reportPage(
    { nbformat: 4, cells },
    { name: "nb", folder: ".", showsInput: true, showsContents: true, warn() {}, ...options },
  );
const body = (cells, options) => page(cells, options).split("<body>")[1];
const showing = (data, cell = code("")) => ({
  ...cell,
  outputs: [{ output_type: "display_data", data, metadata: {} }],
});
const printing = (text, cell = code("")) => ({
  ...cell,
  outputs: [{ output_type: "stream", name: "stdout", text }],
});

afterEach(() => vi.unstubAllEnvs());

test("mathematics is typeset, with its fonts inside the page", () => {
  const html = page([markdown("Area $a_1 * b_1 * c$ and\n$$\nx\n- y\n$$\n\\begin{align}a &= b\\end{align}")]);
  expect([...html.matchAll(/x-tex">([^<]*)/g)].map(([, tex]) => tex.trim())).toEqual([
    "a_1 * b_1 * c",
    "x\n- y",
    "\\begin{align}a &amp;= b\\end{align}",
  ]);
  expect(html).toContain("data:font/woff2;base64");
  expect(html).not.toMatch(/url\((?!data:)/);
});

test("money and code are not mathematics", () => {
  const html = page([markdown("From $5 to $6, \\$x\\$, `$a$`\n\n```ts\n`${a}${b}`\n```")]);
  expect(html).not.toContain("katex-html");
  expect(html).toContain("From $5 to $6, $x$, <code>$a$</code>");
});

test("code is highlighted, and code and printed text stay text", () => {
  const html = body([printing("<b>1</b>\n10%\r\x1b[31m100%\x1b[0m\r\n", code('const a = "</pre><i>"'))]);
  expect(html).toContain('<span class="hljs-keyword">const</span>');
  expect(html).not.toMatch(/<[ib]>/);
  expect(html).toContain("&lt;b&gt;1&lt;/b&gt;\n100%</pre>");
});

test("the contents link to every section, even those of one name", () => {
  const cells = [markdown('# A & B\n## Data\n### The "raw" `rows`\n## Data')];
  const html = page(cells);
  expect(html).toContain("<title>A &amp; B</title>");
  const links = [...html.matchAll(/href="#([^"]*)"/g)].map(([, id]) => id);
  expect(links).toEqual(["Data", "The-&quot;raw&quot;-rows", "Data-2"]);
  for (const id of links) expect(html).toContain(`id="${id}"`);
  expect(body(cells, { showsContents: false })).not.toContain("<nav");
  expect(page(cells, { title: "<x>" })).toContain("<title>&lt;x&gt;</title>");
});

test("local and attached pictures are embedded; the rest are warned of", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "my site.png"), PNG, "base64");
  writeFileSync(join(folder, "notes.txt"), "private");
  const warnings = [];
  const cell = {
    ...markdown(
      "![a](<my site.png>) <img width=9 src='my site.png'> ![b](attachment:x.png) ![c](gone.png) ![d](notes.txt) ![e](https://example.org/e.png)",
    ),
    attachments: { "x.png": { "image/png": PNG } },
  };
  const html = body([cell], { folder, warn: (message) => warnings.push(message) });
  expect(html.split(`src="data:image/png;base64,${PNG}"`)).toHaveLength(4);
  expect(warnings).toEqual(
    [/no file .*gone\.png/, /notes\.txt" is not a PNG/, /will need the network/].map((text) =>
      expect.stringMatching(text),
    ),
  );
});

test("Image takes a file or bytes, and refuses what is no picture", () => {
  const bytes = Buffer.from(PNG, "base64");
  expect(new Image(bytes)[DISPLAY]()["image/png"]).toBe(PNG);
  expect(new Image(bytes, { width: 40, alt: '"a"' })[DISPLAY]()["text/html"]).toContain(
    'width="40" alt="&quot;a&quot;"',
  );
  expect(() => new Image(Buffer.from("text"))).toThrow(/not a PNG/);
  expect(() => new Image("absent.png")).toThrow(/no file "absent.png"/);
});

test.each([
  ["remove-input", false, true, undefined],
  ["remove_output", true, false, undefined],
  ["remove-cell", false, false, undefined],
  ["hide-input", true, true, "Show code"],
  ["hide-output", true, true, "Show output"],
  ["hide-cell", true, true, "Show cell"],
])("the tag %s", (tag, hasInput, hasOutput, summary) => {
  const html = body([printing("answer", code("question", tag))]);
  expect([html.includes("question"), html.includes("answer")]).toEqual([hasInput, hasOutput]);
  expect(/<summary>(.*?)</.exec(html)?.[1]).toBe(summary);
});

test("without input, no code is in the file", () => {
  expect(page([printing("answer", code("question", "hide-input"))], { showsInput: false })).not.toContain(
    "question",
  );
});

test("a runtime is kept once, at the first map that is shown", () => {
  const map = {
    "text/html": '<div></div><script data-geonote-runtime="map">leaflet("$&")</script>',
    "image/png": PNG,
  };
  const html = body([showing(map, code("", "remove-output")), showing(map), showing(map)]);
  expect(html.split('leaflet("$&")')).toHaveLength(2);
  expect(html.split('class="output in-print"')).toHaveLength(3);
});

test("keys and passwords are masked wherever they appear", () => {
  vi.stubEnv("ORS_API_KEY", "from-the-environment");
  const source = `const KEY = "held-in-a-variable";
    route(a, { api_key: KEY }); route(a, { api_key: 'abc' }); route(a, { "api_key": process.env.K ?? "a-fallback-key" });
    read("postgresql://ann:sesame@localhost/db")`;
  const html = body([printing(["from-the-environment\n", "held-in-a-variable\n"], code(source))]);
  expect(html).not.toMatch(/from-the-environment|held-in-a|abc|a-fallback|sesame/);
  expect(html).toContain("postgresql://ann:********@localhost/db");
});
