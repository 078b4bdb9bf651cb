import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import katex from "katex";
import type { TokenizerAndRendererExtension } from "marked";

// As in Pandoc, a lone dollar opens only before a non-space and closes only after one: "$5 and $6" is money.
const FORMULA =
  /^(?:\$\$([^]+?)\$\$|(\\begin\{([a-z]+\*?)\}[^]+?\\end\{\3\})|\$(?!\s)((?:\\[^]|[^$\\`])+?)(?<!\s)\$(?!\d))/;

export function renderMath(tex: string, displayMode: boolean): string {
  return katex.renderToString(tex, { displayMode, throwOnError: false, strict: false });
}

export const mathExtensions: TokenizerAndRendererExtension[] = (["block", "inline"] as const).map(
  (level) => ({
    name: `${level}Math`,
    level,
    // A displayed formula is taken before its lines can be read as a list or a heading.
    start: (text) => (level === "block" ? /\n(?=\$\$|\\begin\{)/ : /\$|\\begin\{/).exec(text)?.index,
    tokenizer(text) {
      const [raw, displayed, environment, , inline] = FORMULA.exec(text) ?? [];
      if (raw === undefined || (level === "block" && inline !== undefined)) return undefined;
      return {
        type: `${level}Math`,
        raw,
        tex: displayed ?? environment ?? inline,
        isDisplayed: inline === undefined,
      };
    },
    renderer: ({ tex, isDisplayed }) => renderMath(tex, isDisplayed),
  }),
);

/** The faces that a formula needs only if it has one of these classes. */
const RARE_FONTS: Record<string, RegExp> = {
  Caligraphic: /mathcal/,
  Fraktur: /(math|text)(bold)?frak/,
  SansSerif: /(math|text)(bold|it)?sf/,
  Script: /(math|text)scr/,
  Typewriter: /(math|text)tt/,
};

/** KaTeX's style sheet, with the fonts that the page uses inside it. Empty for a page without mathematics. */
export function mathStyles(page: string): string {
  if (!page.includes('class="katex')) return "";
  const path = createRequire(import.meta.url).resolve("katex/dist/katex.min.css");
  return readFileSync(path, "utf8").replace(/@font-face\{[^}]*\}/g, (rule) => {
    const [, file, family] = /url\((fonts\/KaTeX_(\w+)-[\w]+\.woff2)\)/.exec(rule)!;
    if (RARE_FONTS[family]?.test(page) === false) return "";
    const font = readFileSync(join(dirname(path), file), "base64");
    return rule.replace(/src:[^;}]*/, `src:url(data:font/woff2;base64,${font}) format("woff2")`);
  });
}
