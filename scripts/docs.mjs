// Writes the API reference and the listing of the public API from the built declarations.
import { mkdirSync, writeFileSync } from "node:fs";
import { generatedFiles } from "./api/files.mjs";
import { readApi } from "./api/model.mjs";

mkdirSync(new URL("../docs/api", import.meta.url), { recursive: true });
for (const [path, text] of generatedFiles(readApi()))
  writeFileSync(new URL(`../${path}`, import.meta.url), text);
