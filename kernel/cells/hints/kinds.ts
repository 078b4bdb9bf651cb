import { type TS, ts } from "../converter.js";

const KINDS: Record<string, "frame" | "series"> = {
  DataFrame: "frame",
  GeoDataFrame: "frame",
  Series: "series",
  GeoSeries: "series",
};

/** Which of geonote's containers a value is, if any. */
export function kindOf(checker: TS.TypeChecker, node: TS.Node): "frame" | "series" | undefined {
  const type = checker.getTypeAtLocation(node);
  const symbol = checker.getApparentType(type.isUnion() ? type.types[0] : type).getSymbol();
  const isOurs = symbol?.declarations?.[0]?.getSourceFile().fileName.includes("/geonote/dist/src/");
  return isOurs ? KINDS[symbol!.name] : undefined;
}

export function isPromise(checker: TS.TypeChecker, node: TS.Node): boolean {
  return checker.getTypeAtLocation(node).getSymbol()?.name === "Promise";
}

/** The code of a node for use in advice, or a stand-in if it is long. */
export function brief(node: TS.Node, standIn: string): string {
  const text = node.getText();
  return text.length <= 40 && !text.includes("\n") ? text : standIn;
}

export function unwrapped(node: TS.Node): TS.Node {
  return ts.isParenthesizedExpression(node) ? unwrapped(node.expression) : node;
}
