// Reads the public API out of the built declarations, which are also what a notebook's help shows.
import { fileURLToPath } from "node:url";
import ts from "typescript";

const root = fileURLToPath(new URL("../../dist/src/", import.meta.url)).replaceAll("\\", "/");
const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const printer = ts.createPrinter({ removeComments: true });

const isOurs = (node) => node.getSourceFile().fileName.startsWith(root);
const isHidden = (node) =>
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
const oneLine = (text) =>
  text
    .replace(/\s+/g, " ")
    .replace(/import\("[^"]*"\)\./g, "")
    .replace(/;$|<ArrayBufferLike>/g, "");
const printed = (node) => oneLine(printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));

/**
 * Every export, and every type that one mentions, as `{ name, kind, exported, typeOnly, file, doc, signatures, base,
 * members }`. A member is `{ name, node, file, doc, signatures, isStatic }`; classes that share it share `node`.
 */
export function readApi() {
  const options = {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    strict: true,
    types: ["node"],
  };
  const program = ts.createProgram([`${root}index.d.ts`], options);
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(`${root}index.d.ts`)),
  );
  const queue = new Map(exported.map((symbol) => [resolved(symbol), symbol.name]));

  const typeOnly = new Set(
    exported.filter(({ declarations }) => ts.isTypeOnlyExportDeclaration(declarations[0])).map(resolved),
  );

  function noteTypesIn(node) {
    const symbol = ts.isTypeReferenceNode(node) && checker.getSymbolAtLocation(node.typeName);
    const target = symbol && resolved(symbol);
    const isNamed =
      target && target.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Class);
    if (isNamed && isOurs(target.declarations[0]) && !queue.has(target)) queue.set(target, null);
    ts.forEachChild(node, noteTypesIn);
  }

  function docOf(symbol) {
    const examples = symbol.getJsDocTags(checker).filter((tag) => tag.name === "example");
    const blocks = examples.map(({ text }) => `\`\`\`ts\n${ts.displayPartsToString(text)}\n\`\`\``);
    return [ts.displayPartsToString(symbol.getDocumentationComment(checker)), ...blocks]
      .filter(Boolean)
      .join("\n\n");
  }

  const callText = (name, signature) =>
    oneLine(name + checker.signatureToString(signature, undefined, FORMAT)).replace(
      / \| undefined(?=\): |, \w+\?:)/g,
      "",
    );

  function describe(symbol, name = symbol.name) {
    const [node] = symbol.declarations;
    symbol.declarations.forEach(noteTypesIn);
    const type = checker.getTypeOfSymbol(symbol);
    const label = name + (symbol.flags & ts.SymbolFlags.Optional ? "?" : "");
    const written = ts.isPropertySignature(node) && !node.parent.typeParameters && node.type;
    const signatures =
      symbol.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function)
        ? type
            .getNonNullableType()
            .getCallSignatures()
            .map((signature) => callText(label, signature))
        : [
            `${label}: ${written ? printed(written) : oneLine(checker.typeToString(type, undefined, FORMAT))}`,
          ];
    return {
      name,
      node,
      file: node.getSourceFile().fileName.slice(root.length),
      doc: docOf(symbol),
      signatures,
    };
  }

  const membersOf = (type) =>
    checker
      .getPropertiesOfType(type)
      .filter(
        ({ name, declarations: [node] = [] }) =>
          node && isOurs(node) && !isHidden(node) && !name.startsWith("__@") && name !== "#private",
      )
      .map((symbol) => describe(symbol));

  function entryOf(symbol, exportName) {
    const name = exportName ?? symbol.name;
    const node = symbol.declarations.find(ts.isClassDeclaration) ?? symbol.declarations[0];
    const file = node.getSourceFile().fileName.slice(root.length);
    const entry = {
      name,
      exported: exportName !== null && !typeOnly.has(symbol),
      typeOnly: typeOnly.has(symbol),
      file,
      doc: docOf(symbol),
      signatures: [],
      members: [],
    };
    if (ts.isTypeAliasDeclaration(node)) {
      // A type picked out of an internal one is spelled out, which keeps the internal one out of the API.
      if (ts.isIndexedAccessTypeNode(node.type) && !node.typeParameters) {
        const text = checker.typeToString(
          checker.getDeclaredTypeOfSymbol(symbol),
          undefined,
          FORMAT | ts.TypeFormatFlags.InTypeAlias,
        );
        return { ...entry, kind: "type", signatures: [`type ${name} = ${text}`] };
      }
      noteTypesIn(node.type);
      return { ...entry, kind: "type", signatures: [printed(node).replace(/^export /, "")] };
    }
    if (ts.isFunctionDeclaration(node)) return { ...entry, ...describe(symbol, name), kind: "function" };
    if (ts.isVariableDeclaration(node)) {
      const type = checker.getTypeOfSymbol(symbol);
      const members = membersOf(type);
      return members.length > 0
        ? { ...entry, kind: "object", members }
        : { ...entry, ...describe(symbol, name), kind: "function" };
    }
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const calls = type.getCallSignatures().map((signature) => callText(name, signature));
    if (!ts.isClassDeclaration(node))
      return { ...entry, kind: "interface", signatures: calls, members: membersOf(type) };
    const statics = checker.getTypeOfSymbol(symbol);
    const constructors = statics
      .getConstructSignatures()
      .filter(({ declaration }) => entry.exported && declaration && !isHidden(declaration));
    for (const { declaration } of constructors) noteTypesIn(declaration);
    const [base] = checker.getBaseTypes(type);
    const documented = (member) => {
      const overridden = !member.doc && base?.getProperty(member.name);
      return overridden ? { ...member, doc: docOf(overridden) } : member;
    };
    return {
      ...entry,
      kind: "class",
      base: base?.symbol?.name,
      signatures: constructors.map((signature) => callText(`new ${name}`, signature)),
      members: [
        ...membersOf(statics).map((member) => ({ ...member, isStatic: true })),
        ...membersOf(type).map(documented),
      ],
    };
  }

  const entries = [];
  for (const [symbol, exportName] of queue) entries.push(entryOf(symbol, exportName));
  return entries.sort(byName);
}

export function byName(a, b) {
  const [left, right] = [a, b].map(({ name, file }) => `${name.toLowerCase()} ${name} ${file}`);
  return left < right ? -1 : left > right ? 1 : 0;
}

/** The members of a class that its base class, if that is in the API, does not have in the same form. */
export function ownMembers(entry, entries) {
  const base = entries.find(({ name, kind }) => kind === "class" && name === entry.base);
  const inherited = new Set(base?.members.flatMap(({ signatures }) => signatures));
  const isInherited = (signature) =>
    inherited.has(signature) || inherited.has(signature.replaceAll(entry.name, entry.base));
  return entry.members.filter(({ signatures }) => !signatures.every(isInherited)).sort(byName);
}
