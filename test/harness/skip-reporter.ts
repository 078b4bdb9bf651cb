/** With GEONOTE_REQUIRE_TOOLS set, as it is in CI, a skipped test fails the run. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    const inState = (state) => tests.filter((test) => test.result().state === state);
    const skipped = inState("skipped");
    console.log(
      `${inState("passed").length} passed, ${inState("failed").length} failed, ${skipped.length} skipped`,
    );
    if (process.env.GEONOTE_REQUIRE_TOOLS && skipped.length > 0) {
      console.error(
        `No test may be skipped here:\n${skipped.map((test) => `  ${test.fullName}`).join("\n")}`,
      );
      process.exitCode = 1;
    }
  }
}
