// Finds JavaScript modules, and reads the names that they export without running them.
import { parse, type Pattern, type Program } from 'acorn';
import { resolve } from 'import-meta-resolve';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Files } from './files.js';

/** The file that `specifier` names when `importer` imports it, by Node's own rules. */
export function resolvePackage(specifier: string, importer: string): string | undefined {
  try {
    return fileURLToPath(resolve(specifier, pathToFileURL(importer).href));
  } catch {
    return undefined;
  }
}

export interface ParseFailure {
  readonly message: string;
  readonly offset: number;
}

/** Nothing, if the names cannot be known: the module is CommonJS, or passes on one that is. */
export function exportsOf(
  file: string,
  files: Files,
  seen: Set<string> = new Set(),
): string[] | ParseFailure | undefined {
  const text = files.read(file)?.text;
  if (text === undefined || file.endsWith('.cjs')) return undefined;
  if (seen.has(file)) return [];
  seen.add(file);
  let program: Program;
  try {
    program = parse(text, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch (error) {
    const { message, pos } = error as SyntaxError & { pos: number };
    return file.endsWith('.mjs')
      ? { message: message.replace(/ \(.*\)$/, ''), offset: pos }
      : undefined;
  }
  if (!file.endsWith('.mjs') && !program.body.some(({ type }) => /^(Import|Export)/.test(type)))
    return undefined;

  const names: string[] = [];
  for (const node of program.body) {
    if (node.type === 'ExportDefaultDeclaration') names.push('default');
    if (node.type === 'ExportNamedDeclaration') {
      names.push(...node.specifiers.map(({ exported }) => nameOf(exported)));
      const { declaration } = node;
      if (declaration?.type === 'VariableDeclaration')
        names.push(...declaration.declarations.flatMap(({ id }) => boundBy(id)));
      else if (declaration) names.push(declaration.id.name);
    }
    if (node.type !== 'ExportAllDeclaration') continue;
    if (node.exported) {
      names.push(nameOf(node.exported));
      continue;
    }
    const from = resolvePackage(String(node.source.value), file);
    const passedOn = from === undefined ? undefined : exportsOf(from, files, seen);
    if (!Array.isArray(passedOn)) return undefined;
    names.push(...passedOn.filter((name) => name !== 'default'));
  }
  return names;
}

function nameOf(node: { name: string } | { value?: unknown }): string {
  return 'name' in node ? node.name : String(node.value);
}

function boundBy(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundBy);
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) =>
        boundBy(part.type === 'Property' ? part.value : part),
      );
    case 'RestElement':
      return boundBy(pattern.argument);
    case 'AssignmentPattern':
      return boundBy(pattern.left);
    default:
      return [];
  }
}
