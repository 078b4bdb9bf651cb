// What to do about TypeScript's own errors, for someone who comes from Python.
import * as library from "../../../src/index.js";
import { didYouMean } from "../../../src/support/errors.js";
import { isAssignment } from "../compile.js";
import { type Problem, type TS, ts, type TypedCell } from "../converter.js";
import { brief, isPromise, kindOf } from "./kinds.js";

const IMPORT_FUNCTIONS = 'Import what you need by name, as in import { read, read_csv } from "geonote".';

const PYTHON_NAMES = new Map(
  Object.entries({
    True: "Write true.",
    False: "Write false.",
    None: "Write null.",
    print: "Write console.log(...).",
    len: "Write gdf.size for the rows of a frame or a series, and list.length for an array.",
    range: "Write for (let i = 0; i < n; i++).",
    gpd: IMPORT_FUNCTIONS,
    pd: IMPORT_FUNCTIONS,
    plt: "Figures come from gdf.plot(...), and show themselves as a cell's last value.",
  }),
);

const PYTHON_SYNTAX: [RegExp, string][] = [
  [/^\s*(from \S+ import|import [\w.]+( as \w+)?\s*$)/, IMPORT_FUNCTIONS],
  [
    /^\s*(%|!(pip|npm|ls|cd)\b)/,
    "There are no magics or shell escapes. Use a terminal: File > New > Terminal.",
  ],
  [/(^|\s)#/, "A comment starts with //."],
  [/^\s*def /, "Write function name(argument) { ... }."],
  [/\blambda\b/, "Write (row) => row.pop > 1000."],
  [/^\s*for \w+(, ?\w+)* in /, "Write for (const item of items) { ... }."],
  [/^\s*(if|elif|else|while)\b.*:\s*$/, "Write if (condition) { ... } else { ... }."],
  [/\.cx\[/, "Write gdf.cx([xmin, xmax], [ymin, ymax])."],
  [/\[-?\w*:-?\w*\]/, "There are no slices. Use head and tail on a frame, and slice on an array."],
  [/\bf["']/, "Write `text ${value}`, between backticks."],
  [/\s(and|or|not)\s/, "Write &&, || and !, or for series a.and(b), a.or(b) and a.not()."],
];

export const isSyntaxError = ({ code }: Problem): boolean => code !== undefined && code < 2000;

export function adviceFor(problem: Problem, { file, checker, offset }: TypedCell): string | undefined {
  if (problem.file) return undefined;
  const position = problem.start + offset;
  if (isSyntaxError(problem)) {
    const line = file.text.split("\n")[file.text.slice(0, position).split("\n").length - 1];
    return PYTHON_SYNTAX.find(([pattern]) => pattern.test(line))?.[1];
  }
  const node = nodeAt(file, position, problem.end + offset);
  const name = node.getText();
  const { parent } = node;
  const owner =
    parent && ts.isPropertyAccessExpression(parent) && parent.name === node ? parent.expression : undefined;
  if (owner ? isPromise(checker, owner) : /\bPromise</.test(problem.message) && isPromise(checker, node)) {
    const value = owner ?? node;
    return ts.isIdentifier(value)
      ? `An await is missing where ${value.text} was made: write ${value.text} = await ...`
      : `An await is missing: write ${owner ? `(await ${brief(value, "...")}).${name}` : `await ${brief(value, "...")}`}.`;
  }
  if (problem.message.includes("Object literal may only specify")) return nearestOption(node, checker);
  switch (problem.code) {
    case 2304:
    case 2552:
    case 2693:
      return unknownName(node);
    case 2307:
      return missingModule(name.slice(1, -1));
    case 2323:
    case 2484:
      return "Leave out export: later cells see everything that a cell declares.";
    case 2339:
      return owner && kindOf(checker, owner) === "frame"
        ? `If it is a column, write ${brief(owner, "gdf")}.get("${name}").`
        : undefined;
    case 2348:
      return `Write new ${ts.isCallExpression(node) ? brief(node.expression, "Class") : name}(...).`;
    case 2349:
    case 6234:
      return owner && `${name} is a property: leave out the brackets after it.`;
    case 2448:
      return `If ${name} comes from an earlier cell, declare it there with let, and write ${name} = ... here.`;
    case 2540:
      return (
        owner &&
        kindOf(checker, owner) &&
        "Frames and series never change. Methods such as assign, rename, set_geometry and set_crs return new ones."
      );
    case 2588:
      return `Declare ${name} with let, not const, and run that cell again.`;
    case 2695:
      return "There are no tuples in round brackets. Write [x, y].";
  }
}

function unknownName(node: TS.Node): string {
  const { parent } = node;
  const name = node.getText();
  if (isAssignment(parent) && parent.left === node) {
    return ts.isCallExpression(parent.parent) || ts.isNewExpression(parent.parent)
      ? `Keyword arguments go in one last object, as in { ${name}: ${brief(parent.right, "...").replace(/^(True|False)$/, (word) => word.toLowerCase())} }.`
      : `Declare a new variable: let ${name} = ...`;
  }
  if (Object.hasOwn(library, name)) return `Add import { ${name} } from "geonote".`;
  return PYTHON_NAMES.get(name) ?? "If another cell declares it, run that cell first.";
}

function nearestOption(property: TS.Node, checker: TS.TypeChecker): string | undefined {
  const literal = ts.findAncestor(property, ts.isObjectLiteralExpression);
  if (!literal) return undefined;
  // When no overload fits, the compiler expects nothing in particular, so every one is asked.
  const callee = ts.isCallExpression(literal.parent) && checker.getTypeAtLocation(literal.parent.expression);
  const expected = callee
    ? callee
        .getCallSignatures()
        .flatMap(({ parameters }) =>
          parameters.slice(-1).map((last) => checker.getTypeOfSymbolAtLocation(last, literal)),
        )
    : [checker.getContextualType(literal)];
  const objects = expected
    .flatMap((type) => (type?.isUnion() ? type.types : (type ?? [])))
    .filter((type) => type.flags & ts.TypeFlags.StructuredType);
  const names = new Set(objects.flatMap((type) => type.getProperties().map(({ name }) => name)));
  const written = /\w+/.exec(property.getText())?.[0] ?? "";
  if (written === "inplace")
    return "Nothing changes in place: keep the result, as in gdf = gdf.set_index(...).";
  return names.size > 0
    ? `${didYouMean(written, names)} The options are ${[...names].join(", ")}.`.trim()
    : undefined;
}

function missingModule(specifier: string): string {
  if (/^[./]/.test(specifier)) return `Paths start from the notebook's folder, ${process.cwd()}.`;
  if (/^(geopandas|pandas|shapely|folium|rasterio)$/.test(specifier)) return IMPORT_FUNCTIONS;
  return `Install it in a terminal, in the notebook's folder: npm install ${/^(@[^/]+\/)?[^/]*/.exec(specifier)![0]}`;
}

/** The smallest node that covers a range. */
function nodeAt(node: TS.Node, start: number, end: number): TS.Node {
  const child = node.forEachChild((candidate) =>
    candidate.getStart() <= start && end <= candidate.end ? candidate : undefined,
  );
  return child ? nodeAt(child, start, end) : node;
}
