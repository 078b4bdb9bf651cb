// Habits from pandas. Many are valid JavaScript, and would quietly give undefined, NaN or the wrong rows.
import { isAssignment } from "../compile.js";
import { type TS, ts } from "../converter.js";
import { brief, kindOf, unwrapped } from "./kinds.js";

export interface Slip {
  node: TS.Node;
  message: string;
  hint: string;
}

const METHODS: Record<string, string> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "mod",
  "**": "pow",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
  "==": "eq",
  "===": "eq",
  "!=": "ne",
  "!==": "ne",
  "&": "and",
  "&&": "and",
  "|": "or",
  "||": "or",
};

export function findSlips(file: TS.SourceFile, checker: TS.TypeChecker): Slip[] {
  const slips: Slip[] = [];
  const visit = (node: TS.Node): void => {
    const before = slips.length;
    node.forEachChild(visit);
    if (slips.length > before) return;
    const slip = ts.isElementAccessExpression(node)
      ? brackets(node, checker)
      : ts.isPropertyAccessExpression(node)
        ? lengthAsCount(node, checker)
        : ts.isBinaryExpression(node)
          ? binaryOperator(node, checker)
          : ts.isPrefixUnaryExpression(node)
            ? unaryOperator(node, checker)
            : undefined;
    if (slip) slips.push({ node, message: slip[0], hint: slip[1] });
  };
  visit(file);
  return slips;
}

type Found = [message: string, hint: string] | undefined;

function brackets(node: TS.ElementAccessExpression, checker: TS.TypeChecker): Found {
  const { expression: owner, argumentExpression: key, parent } = node;
  if (
    ts.isPropertyAccessExpression(owner) &&
    /^(i?loc|cx)$/.test(owner.name.text) &&
    kindOf(checker, owner.expression)
  ) {
    const example = owner.name.text === "cx" ? "[xmin, xmax], [ymin, ymax]" : brief(key, "...");
    return [
      `${owner.name.text} is a method, so it takes round brackets.`,
      `Write ${brief(owner, owner.name.text)}(${example}).`,
    ];
  }
  const kind = kindOf(checker, owner);
  const keyType = checker.getTypeAtLocation(key);
  const namesMembers = keyType.isUnion() || (keyType.flags & ts.TypeFlags.ESSymbolLike) !== 0;
  if (!kind || namesMembers || (ts.isCallExpression(parent) && parent.expression === node)) return undefined;

  const [name, inside] = [brief(owner, kind), brief(key, "...")];
  const message = `A ${kind} cannot be indexed with square brackets.`;
  if (/^\s*\n\s*\[/.test(node.getText().slice(owner.getWidth())))
    return [message, "End the line before with a semicolon."];
  if (isAssignment(parent) && parent.left === node) {
    const column = ts.isStringLiteral(key) ? inside : `[${inside}]`;
    return [
      message,
      kind === "frame"
        ? `Write ${name} = ${name}.assign({ ${column}: ... }).`
        : "A series never changes: make a new one with map.",
    ];
  }
  if (kindOf(checker, key)) return [message, `Write ${name}.filter(${inside}).`];
  if (keyType.flags & ts.TypeFlags.NumberLike) return [message, `Write ${name}.iloc(${inside}).`];
  if (kind === "series") return [message, `Write ${name}.loc(${inside}).`];
  if (checker.isArrayLikeType(keyType) && !(keyType.flags & ts.TypeFlags.Any)) {
    return [
      message,
      `Write ${name}.select(${ts.isArrayLiteralExpression(key) ? inside.slice(1, -1) : `...${inside}`}).`,
    ];
  }
  return [
    message,
    `Write ${name}.get(${inside}) for a column, or ${name}.geo(${inside}) for a geometry column.`,
  ];
}

function lengthAsCount(node: TS.PropertyAccessExpression, checker: TS.TypeChecker): Found {
  if (node.name.text !== "length" || !kindOf(checker, node.expression)) return undefined;
  const { parent } = node;
  const isOperand = ts.isBinaryExpression(parent) && parent.operatorToken.getText() in METHODS;
  const isTested = ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent);
  const isArgumentForNumber = checker.getContextualType(node)?.flags === ts.TypeFlags.Number;
  if (!(isOperand || isTested || isArgumentForNumber || ts.isTemplateSpan(parent)) && kindOf(checker, node))
    return undefined;
  const name = brief(node.expression, "gdf");
  const forGeometry =
    isOperand && kindOf(checker, node)
      ? ` To compute with the lengths, use methods such as ${name}.length.div(1000).`
      : "";
  return [
    "length is the length of each geometry, not the number of rows.",
    `The number of rows is ${name}.size.${forGeometry}`,
  ];
}

/** A variable or a parameter that holds a series may also be unset, so `&&`, `||` and `!` make sense on it. */
function isSurelySeries(node: TS.Node, checker: TS.TypeChecker): boolean {
  if (kindOf(checker, node) !== "series") return false;
  const value = unwrapped(node);
  if (ts.isCallExpression(value)) return true;
  const owner = ts.isPropertyAccessExpression(value) && kindOf(checker, value.expression);
  const isArgument = ts.isCallExpression(node.parent.parent);
  const declaration = checker.getSymbolAtLocation(value)?.valueDeclaration;
  return (
    !!owner ||
    isArgument ||
    (!!declaration && (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0)
  );
}

function binaryOperator({ left, right, operatorToken }: TS.BinaryExpression, checker: TS.TypeChecker): Found {
  const operator = operatorToken.getText();
  const method = METHODS[operator];
  if (!method) return undefined;
  const [onLeft, onRight] = [left, right].map((side) => kindOf(checker, side) === "series");
  if (!onLeft && !onRight) return undefined;
  if (/^(&&|\|\|)$/.test(operator) && !(onRight && isSurelySeries(left, checker))) return undefined;
  const isNothing = (side: TS.Node): boolean => /^(null|undefined)$/.test(side.getText());
  if (
    /^[=!]=/.test(operator) &&
    (isNothing(left) || isNothing(right) || (onLeft && onRight && ts.isIdentifier(left)))
  )
    return undefined;
  const [a, b] = [brief(unwrapped(left), "a"), brief(unwrapped(right), "b")];
  const advice = onLeft
    ? `${a}.${method}(${b})`
    : `${b}.map((value) => ${brief(left, "a")} ${operator} value)`;
  return [`The operator ${operator} does not work on a series.`, `Write ${advice}.`];
}

function unaryOperator({ operator, operand }: TS.PrefixUnaryExpression, checker: TS.TypeChecker): Found {
  const sign = ts.tokenToString(operator)!;
  const applies = sign === "!" ? isSurelySeries(operand, checker) : kindOf(checker, operand) === "series";
  if (!applies || !"!~-".includes(sign)) return undefined;
  return [
    `The operator ${sign} does not work on a series.`,
    `Write ${brief(operand, "series")}.${sign === "-" ? "mul(-1)" : "not()"}.`,
  ];
}
