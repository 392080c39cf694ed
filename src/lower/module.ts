// The frame around a program: an ES module, or a script that the command line runs in place.
import type * as es from 'estree';
import { Binding } from '../core/binding.js';
import type { Data } from '../core/tree.js';
import type { Entry, Links } from './entry.js';
import * as js from './js.js';
import type { Lowering } from './lowering.js';
import { rename } from './rename.js';

export interface ModuleFrame {
  /** The specifier of the language's runtime. */
  readonly runtime: string;
  /** A `library` is never the main program. The others are, when Node starts with them. */
  readonly role: 'either' | 'bundle' | 'executable' | 'library';
  /** Whether it needs a large stack when it is the main program. */
  readonly isDeep: boolean;
}

/** The script is one function, `(runtime, modules, globals) => entry`. */
export function frameAsScript(entry: Entry, links: Links): es.Program {
  const { lowering } = entry;
  const [statements, value] = withBoundary(entry, links);
  const runtime = new Binding('runtime');
  const properties = [...lowering.imports].map(([name, binding]) =>
    js.property(name, js.id(binding)),
  );
  const helpers = { type: 'ObjectPattern', properties } as es.ObjectPattern;
  const modules = arrayPattern(links.modules);
  const body = [js.declare('const', [helpers, js.id(runtime)]), ...statements, js.returns(value)];
  const script = js.arrow([js.id(runtime), modules, js.id(lowering.globals)], body);
  return finish([js.statement(js.literal('use strict')), js.statement(script)]);
}

export function frameAsModule(entry: Entry, links: Links, frame: ModuleFrame): es.Program {
  const { lowering } = entry;
  const [statements, value] = withBoundary(entry, links);
  const started =
    frame.role === 'library'
      ? lowering.callRuntime('load', value)
      : lowering.callRuntime('launch', value, lowering.runtime('language'), launchOptions(frame));
  const foreign = links.modules.map(({ binding, specifier }) =>
    importModule(lowering, frame, binding, specifier),
  );
  const helpers = [...lowering.imports.keys()].sort().map((name): es.ImportSpecifier => {
    return { type: 'ImportSpecifier', imported: js.word(name), local: lowering.runtime(name) };
  });
  const ending = exportAll(exportedNames(lowering), started);
  return finish([importFrom(frame.runtime, helpers), ...foreign, ...statements, ...ending]);
}

function finish(body: es.Program['body']): es.Program {
  const program: es.Program = { type: 'Program', sourceType: 'module', body };
  rename(program);
  return program;
}

function exportedNames({ analysis }: Lowering): string[] {
  return analysis.program.exports?.flatMap(({ name, value }) => (value ? name : [])) ?? [];
}

/** A program that exports or imports anything gets a boundary, which its errors cross too. */
function withBoundary(
  { lowering, declarations, value }: Entry,
  links: Links,
): [es.Statement[], es.Expression] {
  if (exportedNames(lowering).length + links.modules.length === 0) return [declarations, value];
  const { outlines } = lowering.analysis.program;
  const args = [lowering.runtime('interop'), ...(outlines ? [js.data(outlines as Data)] : [])];
  const boundary = js.declare('const', [
    js.id(links.boundary),
    js.construct(lowering.runtime('Boundary'), args),
  ]);
  return [[boundary, ...declarations], js.call(js.member(js.id(links.boundary), 'guard'), [value])];
}

function exportAll(names: readonly string[], values: es.Expression): es.Program['body'] {
  if (names.length === 0) return [js.statement(values)];
  const exports = names.map((name) => ({ name, binding: new Binding(`${name}$js`) }));
  const specifiers = exports.map(({ name, binding }): es.ExportSpecifier => {
    // astring prints only names here, but a string is valid too, as in `as "empty?"`.
    const exported = js.word(js.isIdentifier(name) ? name : JSON.stringify(name));
    return { type: 'ExportSpecifier', local: js.id(binding), exported };
  });
  const declaration = js.declare('const', [arrayPattern(exports), values]);
  return [declaration, { type: 'ExportNamedDeclaration', specifiers, attributes: [] }];
}

function importModule(
  lowering: Lowering,
  frame: ModuleFrame,
  binding: Binding,
  specifier: string,
): es.Program['body'][number] {
  if (!startsAgain(frame) || specifier.startsWith('node:')) {
    return importFrom(specifier, [{ type: 'ImportNamespaceSpecifier', local: js.id(binding) }]);
  }
  // A program that starts again on another thread must not run its imports on the first one too.
  const load = js.arrow(
    [],
    [js.returns({ type: 'ImportExpression', source: js.literal(specifier) })],
  );
  const argument = lowering.callRuntime('importHere', launchOptions(frame), load);
  return js.declare('const', [js.id(binding), { type: 'AwaitExpression', argument }]);
}

/** An executable is on the right thread before its program loads. */
function startsAgain({ role, isDeep }: ModuleFrame): boolean {
  return isDeep && (role === 'either' || role === 'bundle');
}

function launchOptions(frame: ModuleFrame): es.Expression {
  const meta: es.Expression = {
    type: 'MetaProperty',
    meta: js.word('import'),
    property: js.word('meta'),
  };
  const options: [string, es.Expression][] = [['url', js.member(meta, 'url')]];
  if (startsAgain(frame)) options.push(['isDeep', js.literal(true)]);
  if (frame.role !== 'either') options.push(['isBundle', js.literal(true)]);
  return js.object(options);
}

function importFrom(
  from: string,
  specifiers: es.ImportDeclaration['specifiers'],
): es.ImportDeclaration {
  const source = js.literal(from) as es.Literal;
  return { type: 'ImportDeclaration', specifiers, source, attributes: [] };
}

function arrayPattern(items: readonly { readonly binding: Binding }[]): es.Pattern {
  return { type: 'ArrayPattern', elements: items.map(({ binding }) => js.id(binding)) };
}
