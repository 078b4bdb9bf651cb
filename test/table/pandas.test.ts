import { beforeAll, test } from "vitest";
import { needs } from "../harness/index.js";
import { CASES } from "./pandas-cases.js";
import { askPandas, expectAsPandas } from "./pandas-harness.js";

needs("python")("table verbs give what pandas gives", () => {
  let answers;
  beforeAll(() => {
    answers = askPandas(CASES.map(([code]) => code));
  }, 300_000);
  CASES.forEach(([code, compute, except], k) =>
    test(code, () => expectAsPandas(compute, answers[k], except)),
  );
});
