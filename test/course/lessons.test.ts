import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtFile, packageRoot } from "../../src/support/paths.js";
import { needs, python } from "../harness/index.js";
import { cellsOf, runCells, textOf } from "../kernel/helpers.js";

const FOLDER = join(packageRoot, "notebooks");
const LESSONS = readdirSync(FOLDER)
  .filter((file) => file.endsWith(".ipynb"))
  .sort();

function lessonOf(file) {
  const cells = cellsOf(join(FOLDER, file)).map((cell) => ({ ...cell, source: cell.source.join("") }));
  const code = cells.filter((cell) => cell.cell_type === "code");
  return {
    cells,
    code,
    marking: code.find((cell) => cell.source.includes("function check(")),
    exercises: code.filter((cell) => /^check\(\d, null\)$/.test(cell.source)),
    answers: /<summary>Answers<\/summary>\s+```ts\n([^]*?)```/.exec(cells.at(-1).source)[1],
  };
}

const checksOf = (answers) =>
  answers.map((answer, i) => `check(${i + 1}, ${JSON.stringify(answer)});`).join("\n");
const linesOf = (cell) => textOf(cell).split("\n");
const isComplaint = (output) => output.output_type === "error" || output.name === "stderr";

test("the course has twelve lessons, in order", () => {
  expect(LESSONS.map((file) => parseInt(file))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
});

describe.each(LESSONS)("%s", (file) => {
  const { cells, code, marking, exercises, answers } = lessonOf(file);

  test("asks a question, sets exercises and is saved without outputs", () => {
    expect(cells[0].source).toMatch(/^# .+\?\n/);
    expect(exercises.length).toBeGreaterThanOrEqual(3);
    expect(marking.metadata.jupyter).toEqual({ source_hidden: true });
    expect(code.flatMap((cell) => cell.outputs)).toEqual([]);
  });

  test("runs offline, draws, and tells its answers from wrong ones", async () => {
    const ran = await runCells([...cells, answers, checksOf(exercises.map(() => -1))]);
    const lesson = ran.slice(0, cells.length).map((cell) => cell.outputs ?? []);
    lesson.forEach((outputs, i) => {
      const complaints = outputs.filter(isComplaint);
      if (cells[i - 1]?.source.includes("the next cell is meant to warn"))
        expect(new Set(complaints.map((output) => output.name))).toEqual(new Set(["stderr"]));
      else expect(textOf({ outputs: complaints }), cells[i].source).toBe("");
    });
    expect(lesson.flat().some((output) => output.data?.["image/png"])).toBe(true);
    const [right, wrong] = ran.slice(cells.length).map(linesOf);
    expect(right).toEqual(exercises.map(() => "Right!"));
    expect(wrong).toEqual(exercises.map(() => expect.stringMatching(/^Not yet\. \w/)));
  });
});

needs("python")("beside GeoPandas", () => {
  test("every exercise accepts the answer that GeoPandas gives", async () => {
    const script = readFileSync(new URL("answers.py", import.meta.url), "utf8");
    const answers = python(script, builtFile("datasets"));
    const blocks = LESSONS.map(
      (file, i) => `{\n${lessonOf(file).marking.source}\n${checksOf(answers[i])}\n}`,
    );
    const [cell] = await runCells([blocks.join("\n")]);
    expect(linesOf(cell)).toEqual(LESSONS.flatMap((file) => lessonOf(file).exercises.map(() => "Right!")));
  });
});
