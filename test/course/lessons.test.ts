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
const BLANK = /^(const \w+: (number|string) = )null;/;

function lessonOf(file) {
  const cells = cellsOf(join(FOLDER, file)).map((cell) => ({ ...cell, source: cell.source.join("") }));
  const code = cells.filter((cell) => cell.cell_type === "code");
  return {
    cells,
    code,
    exercises: code.map((cell) => cell.source).filter((source) => BLANK.test(source)),
    answers: /<summary>Answers<\/summary>\s+```ts\n([^]*?);\n```/.exec(cells.at(-1).source)[1].split(";\n"),
  };
}

const filledIn = (exercise, answer) => exercise.replace(BLANK, (_, start) => `${start}${answer};`);
const wrongAnswer = (exercise) => (BLANK.exec(exercise)[2] === "number" ? "-1" : '"Camden"');
const isComplaint = (output) => output.output_type === "error" || output.name === "stderr";

test("the course has twelve lessons, in order", () => {
  expect(LESSONS.map((file) => parseInt(file))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
});

describe.each(LESSONS)("%s", (file) => {
  const { cells, code, exercises, answers } = lessonOf(file);

  test("asks a question, sets exercises and is saved without outputs", () => {
    expect(cells[0].source).toMatch(/^# .+\?\n/);
    expect(exercises.length).toBeGreaterThanOrEqual(3);
    expect(answers).toHaveLength(exercises.length);
    expect(code.flatMap((cell) => cell.outputs)).toEqual([]);
  });

  test("runs offline, draws, and tells its answers from wrong ones", async () => {
    const ran = await runCells([
      ...cells,
      ...exercises.map((exercise, i) => filledIn(exercise, answers[i])),
      ...exercises.map((exercise) => filledIn(exercise, wrongAnswer(exercise))),
    ]);
    const lesson = ran.slice(0, cells.length).map((cell) => cell.outputs ?? []);
    lesson.forEach((outputs, i) => {
      const complaints = outputs.filter(isComplaint);
      if (cells[i - 1]?.source.includes("the next cell is meant to warn"))
        expect(new Set(complaints.map((output) => output.name))).toEqual(new Set(["stderr"]));
      else expect(textOf({ outputs: complaints }), cells[i].source).toBe("");
    });
    expect(lesson.flat().some((output) => output.data?.["image/png"])).toBe(true);
    expect(ran.slice(cells.length).map(textOf)).toEqual([
      ...exercises.map(() => "Right!"),
      ...exercises.map(() => expect.stringMatching(/^Not yet/)),
    ]);
  });
});

needs("python")("beside GeoPandas", () => {
  test("every exercise accepts the answer that GeoPandas gives", async () => {
    const script = readFileSync(new URL("answers.py", import.meta.url), "utf8");
    const answers = python(script, builtFile("datasets"));
    const checks = LESSONS.flatMap((file, lesson) =>
      lessonOf(file).exercises.map((exercise, i) => filledIn(exercise, JSON.stringify(answers[lesson][i]))),
    );
    // The introduction checks an answer against its own table, so its cells come first.
    const introduction = lessonOf(LESSONS[0]).code;
    const ran = await runCells([...introduction, ...checks]);
    expect(ran.slice(introduction.length).map(textOf)).toEqual(answers.flat().map(() => "Right!"));
  });
});
