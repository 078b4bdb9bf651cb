// Reads seeded mutations of the files in a folder: node mutate.mjs FOLDER ROUNDS NAME...
import { readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { read } from "../../dist/src/index.js";
import { setHost } from "../../dist/src/support/host.js";
import { seededRandom } from "../../dist/src/support/random.js";

const [folder, rounds, ...names] = process.argv.slice(2);
const EDGES = [0, 1, 0xff, 0xffff, 0x7fffffff, 0x80000000, 0xffffffff, 0x10000000, 0xfffffff0];

function mutated(original, random) {
  const below = (count) => Math.floor(random() * count);
  const bytes = Buffer.from(original);
  // Databases are mostly padding, where a change would test nothing.
  let at = below(bytes.length - 4);
  for (let tries = 0; tries < 50 && bytes.readUInt32LE(at) === 0; tries++) at = below(bytes.length - 4);
  const kind = below(8);
  if (kind === 0) return bytes.subarray(0, at);
  if (kind === 1)
    return Buffer.concat([bytes.subarray(0, at), bytes.subarray(Math.max(0, at + below(32) - 16))]);
  if (kind === 2) bytes.writeUInt32LE(EDGES[below(EDGES.length)], at & ~3);
  else if (kind === 3) bytes.writeUInt32BE(EDGES[below(EDGES.length)], at);
  else if (kind === 4) bytes[at] = below(256);
  else bytes[at] ^= 1 << below(8);
  return bytes;
}

setHost({ warn: () => {} });
const outcome = { faults: [], frames: 0, errors: 0 };
for (const name of names) {
  const path = join(folder, name);
  const original = readFileSync(path);
  const random = seededRandom(1);
  for (let round = 0; round < Number(rounds); round++) {
    writeSync(1, `${name} ${round}\n`);
    writeFileSync(path, mutated(original, random));
    let frame;
    try {
      frame = await read(path.replace(/\.(shx|dbf|prj)$/, ".shp"));
      // A frame counts only if every value in it can be had.
      frame.to_csv();
      outcome.frames++;
    } catch (error) {
      const isClear = !frame && error.name === "GeonoteError" && error.message.includes(folder);
      if (isClear && !error.message.includes("fit in memory")) outcome.errors++;
      else
        outcome.faults.push(
          `${name} ${round}: ${frame ? "in the frame, " : ""}${String(error).slice(0, 200)}`,
        );
    }
  }
  writeFileSync(path, original);
}
writeSync(1, JSON.stringify({ ...outcome, peakMegabytes: process.resourceUsage().maxRSS / 1024 }));
