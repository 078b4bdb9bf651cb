// Turns a cell or a module into the body of an async function. tslab's own output has no source map and cannot
// be stopped at an `await`, so the text is edited here, never across lines, and then transpiled.
import { SourceMap } from "node:module";
import { type TS, ts } from "./converter.js";

/** The name under which compiled code finds its `Runtime`. Its variables live in `exports`. */
export const RUNTIME = "$$geonote";

export interface Compiled {
  body: string;
  /** The line of the source, from 1, that a place in `body` came from. Both arguments count from 0. */
  sourceLine(line: number, column: number): number | undefined;
}

class Edits {
  private readonly list: { start: number; end: number; text: string }[] = [];
  readonly file: TS.SourceFile;

  constructor(private readonly source: string) {
    this.file = ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest, true);
  }

  lineOf(node: TS.Node): number {
    return this.file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
  }

  insert(position: number, text: string): void {
    this.list.push({ start: position, end: position, text });
  }

  replace(node: TS.Node, text: string): void {
    const lineBreaks = node.getText().replace(/[^\n]/g, "");
    this.list.push({ start: node.getStart(), end: node.end, text: text + lineBreaks });
  }

  apply(): string {
    let [text, position] = ["", 0];
    for (const edit of this.list.sort((a, b) => a.start - b.start || a.end - b.end)) {
      text += this.source.slice(position, edit.start) + edit.text;
      position = edit.end;
    }
    return text + this.source.slice(position);
  }
}

/**
 * A cell keeps its variables in the notebook's scope, where `earlier` names already are, and hands its last
 * value to the runtime. `names` are the values that it declares.
 */
export function compileCell(source: string, earlier: Iterable<string>, names: string[]): Compiled {
  const edits = new Edits(source);
  const { statements } = edits.file;
  const last = statements.filter((statement) => !ts.isEmptyStatement(statement)).at(-1);
  const result = last && ts.isExpressionStatement(last) && !isAssignment(last.expression) ? last : undefined;
  if (result) edits.insert(result.getStart(), `;${RUNTIME}.result = (`);
  routeThroughRuntime(edits);
  if (result) edits.insert(result.expression.end, ")");

  // TypeScript rewrites every use of an exported variable as a property of `exports`.
  const imported: string[] = [];
  const unexported = new Set(names);
  for (const statement of statements) {
    if (ts.isImportDeclaration(statement)) imported.push(...rewriteImport(edits, statement));
    if (!ts.isVariableStatement(statement) || statement.modifiers) continue;
    edits.insert(statement.getStart(), "export ");
    for (const declaration of statement.declarationList.declarations) {
      if (!declaration.initializer) edits.insert(declaration.end, " = undefined");
      for (const name of boundNames(declaration.name)) unexported.delete(name);
    }
  }
  for (const name of imported) unexported.delete(name);
  const outside = new Set([...[...earlier].filter((name) => !names.includes(name)), ...imported]);
  const prefix = [...outside].map((name) => `export declare let ${name};`).join("");
  const compiled = transpile(`${prefix}${RUNTIME};${edits.apply()}\n;export { ${[...unexported].join()} };`);

  // The preamble would clear each variable, though the cell may fail before it gives the new value.
  const start = compiled.body.indexOf(`\n${RUNTIME};`);
  const preamble = compiled.body.slice(0, start).replace(/^exports\..* = void 0;$/gm, "");
  return { ...compiled, body: preamble + compiled.body.slice(start) };
}

/** A module of the user's own. The modules in `specifiers` must be loaded before it runs. */
export function compileModule(source: string): Compiled & { specifiers: string[] } {
  const edits = new Edits(source);
  routeThroughRuntime(edits);
  const compiled = transpile(edits.apply());
  // Imports of types alone are gone from the output.
  const specifiers = ts
    .preProcessFile(compiled.body, true, true)
    .importedFiles.map((entry) => entry.fileName);
  return { ...compiled, specifiers };
}

function routeThroughRuntime(edits: Edits): void {
  const visit = (node: TS.Node): void => {
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
      return edits.replace(node, `${RUNTIME}.meta`);
    }
    if (node.kind === ts.SyntaxKind.ImportKeyword) return edits.replace(node, `${RUNTIME}.load`);
    const { parent } = node;
    const isAwaited = parent && ts.isAwaitExpression(parent);
    const isIterated =
      parent && ts.isForOfStatement(parent) && parent.awaitModifier && parent.expression === node;
    if (isAwaited || isIterated)
      edits.insert(node.getStart(), ` ${RUNTIME}.${isAwaited ? "wait" : "iterate"}(`);
    node.forEachChild(visit);
    if (isAwaited || isIterated) edits.insert(node.end, `, ${edits.lineOf(node)})`);
  };
  visit(edits.file);
}

/** Replaces an import by a call that fills the scope, and returns the names that it binds. */
function rewriteImport(edits: Edits, statement: TS.ImportDeclaration): string[] {
  const clause = statement.importClause;
  if (clause?.isTypeOnly) return [];
  const bindings: [local: string, exported: string][] = clause?.name ? [[clause.name.text, "default"]] : [];
  const named = clause?.namedBindings;
  if (named && ts.isNamespaceImport(named)) bindings.push([named.name.text, "*"]);
  for (const item of named && ts.isNamedImports(named) ? named.elements : []) {
    if (!item.isTypeOnly) bindings.push([item.name.text, (item.propertyName ?? item.name).text]);
  }
  const call = `${RUNTIME}.bind(${statement.moduleSpecifier.getText()}, ${JSON.stringify(bindings)})`;
  edits.replace(statement, `;await ${RUNTIME}.wait(${call}, ${edits.lineOf(statement)});`);
  return bindings.map(([local]) => local);
}

function boundNames(name: TS.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

export function isAssignment(node: TS.Node): node is TS.BinaryExpression {
  if (ts.isParenthesizedExpression(node)) return isAssignment(node.expression);
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

function transpile(source: string): Compiled {
  const { outputText, sourceMapText } = ts.transpileModule(source, {
    compilerOptions: {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      esModuleInterop: true,
      experimentalDecorators: true,
      newLine: ts.NewLineKind.LineFeed,
      removeComments: true,
      sourceMap: true,
    },
  });
  const map = new SourceMap(JSON.parse(sourceMapText!));
  return {
    body: outputText.replace(/\/\/# sourceMappingURL=.*$/, ""),
    sourceLine(line, column) {
      const entry = map.findEntry(line, column);
      return "originalLine" in entry ? entry.originalLine + 1 : undefined;
    },
  };
}
