import { escapeHtml } from "../../src/support/escape.js";
import { lazyModule } from "../../src/support/lazy.js";

// The package's own declarations would bring the browser's globals into the whole project.
interface Highlighter {
  getLanguage(name: string): unknown;
  highlight(code: string, options: { language: string }): { value: string };
}

const hljs = lazyModule<Highlighter>("highlight.js/lib/common");

export function codeBlock(code: string, language: string): string {
  const html = hljs().getLanguage(language) ? hljs().highlight(code, { language }).value : escapeHtml(code);
  return `<pre class="code"><code>${html}</code></pre>`;
}
