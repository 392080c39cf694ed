// The frame around a program: an ES module, or a script that the command line runs in place.
import type * as es from 'estree';
import type { Analysis } from '../analyse/analysis.js';
import { Binding } from '../core/binding.js';
import type { Data, Expr, Shape } from '../core/tree.js';
import { lowerFrame } from './functions.js';
import * as js from './js.js';
import { Frame, Lowering, NOWHERE } from './lowering.js';
import { rename } from './rename.js';
import { lowerInto, statementsOf } from './statements.js';
import { lowerTaggedOperands } from './values.js';

/** What the program takes from outside its own language. */
export interface Links {
  /** Holds the runtime's `Boundary`. */
  readonly boundary: Binding;
  readonly modules: readonly { readonly binding: Binding; readonly specifier: string }[];
}

export interface ModuleFrame {
  readonly format: 'module';
  /** The specifier of the language's runtime. */
  readonly runtime: string;
  /** A `library` is never the main program. The others are, when Node starts with them. */
  readonly role: 'either' | 'bundle' | 'executable' | 'library';
  /** Whether a module that it imports can recurse. */
  readonly hasDeepImport: boolean;
}

/** The script is one function, `(runtime, modules, globals) => entry`. */
export interface ScriptFrame {
  readonly format: 'script';
  readonly keyOf?: (owner: Binding | Shape) => string;
  /** Whether to stop an attached debugger before the first statement. */
  readonly pauses?: boolean;
}

export function lowerProgram(
  analysis: Analysis,
  links: Links,
  frame: ModuleFrame | ScriptFrame,
): es.Program {
  const keyOf = (frame.format === 'script' && frame.keyOf) || (({ name }: Binding | Shape) => name);
  const lowering = new Lowering(analysis, keyOf);
  lowering.outside.add(links.boundary);
  for (const { binding } of links.modules) lowering.outside.add(binding);
  const name = new Binding('program');
  const entry = declareEntry(lowering, name, links, frame.format === 'script' && !!frame.pauses);
  const hasBoundary = exportsOf(lowering).length > 0 || links.modules.length > 0;
  const setUp = hasBoundary ? [declareBoundary(lowering, links.boundary)] : [];
  const guarded = hasBoundary
    ? js.call(js.member(js.id(links.boundary), 'guard'), [js.id(name)])
    : js.id(name);
  const statements = [...setUp, ...lowering.preamble, entry];
  const body =
    frame.format === 'script'
      ? asScript(lowering, links, [...statements, js.returns(guarded)])
      : asModule(lowering, links, frame, statements, guarded);
  const program: es.Program = { type: 'Program', sourceType: 'module', body };
  rename(program);
  return program;
}

function exportsOf({ analysis }: Lowering): { name: string; value: Expr; outline?: unknown }[] {
  return (
    analysis.program.exports?.flatMap(({ value, ...rest }) => (value ? { value, ...rest } : [])) ??
    []
  );
}

/** All of the program is inside this function, so that V8 keeps top-level variables in registers. */
function declareEntry(
  lowering: Lowering,
  name: Binding,
  links: Links,
  pauses: boolean,
): es.Statement {
  const { body, main } = lowering.analysis.program;
  const exports = exportsOf(lowering);
  const isMain = new Binding('isMain');
  const statements = lowerFrame(lowering, new Frame(undefined, false), () => {
    lowerInto(lowering, body, NOWHERE);
    if (pauses)
      lowering.out.unshift(js.at(firstStop(lowering) ?? main?.span, { type: 'DebuggerStatement' }));
    if (!main && exports.length === 0) return;
    const finish = statementsOf(lowering, main, { to: 'return', isRaw: false });
    lowering.emit(undefined, js.branch(js.id(isMain), finish));
    const values = lowerTaggedOperands(
      lowering,
      exports.map(({ value }) => value),
    );
    const given = exports.map(({ outline }, index) => {
      const details = outline === undefined ? [] : [js.data(outline as Data)];
      return js.call(js.member(js.id(links.boundary), 'give'), [values[index], ...details]);
    });
    if (exports.length > 0) lowering.emit(undefined, js.returns(js.array(given)));
  });
  return js.declareFunction(
    js.id(name),
    main || exports.length > 0 ? [js.id(isMain)] : [],
    statements,
  );
}

function firstStop({ out }: Lowering): es.Node['span'] {
  return out.find(({ type, span }) => span && type !== 'FunctionDeclaration')?.span;
}

function declareBoundary(lowering: Lowering, boundary: Binding): es.Statement {
  const { outlines } = lowering.analysis.program;
  const args = [lowering.runtime('interop'), ...(outlines ? [js.data(outlines as Data)] : [])];
  return js.declare('const', [js.id(boundary), js.construct(lowering.runtime('Boundary'), args)]);
}

function asScript(lowering: Lowering, links: Links, statements: es.Statement[]): es.Statement[] {
  const runtime = new Binding('runtime');
  const properties = [...lowering.imports].map(([name, binding]) =>
    js.property(name, js.id(binding)),
  );
  const names = { type: 'ObjectPattern', properties } as es.ObjectPattern;
  const modules = links.modules.map(({ binding }) => js.id(binding));
  const params: es.Pattern[] = [
    js.id(runtime),
    { type: 'ArrayPattern', elements: modules },
    js.id(lowering.globals),
  ];
  const body = [js.declare('const', [names, js.id(runtime)]), ...statements];
  return [js.statement(js.literal('use strict')), js.statement(js.arrow(params, body))];
}

function asModule(
  lowering: Lowering,
  links: Links,
  frame: ModuleFrame,
  statements: es.Statement[],
  entry: es.Expression,
): es.Program['body'] {
  const started =
    frame.role === 'library'
      ? lowering.callRuntime('load', entry)
      : lowering.callRuntime(
          'launch',
          entry,
          lowering.runtime('language'),
          launchOptions(lowering, frame),
        );
  const exports = exportsOf(lowering).map(({ name }) => ({
    name,
    binding: new Binding(`${name}$js`),
  }));
  const pattern: es.Pattern = {
    type: 'ArrayPattern',
    elements: exports.map(({ binding }) => js.id(binding)),
  };
  const specifiers = exports.map(({ name, binding }): es.ExportSpecifier => {
    // astring prints only names here, but a string is valid too, as in `as "empty?"`.
    const exported = js.word(js.isIdentifier(name) ? name : JSON.stringify(name));
    return { type: 'ExportSpecifier', local: js.id(binding), exported };
  });
  const ending: es.Program['body'] =
    exports.length === 0
      ? [js.statement(started)]
      : [
          js.declare('const', [pattern, started]),
          { type: 'ExportNamedDeclaration', specifiers, attributes: [] },
        ];

  const foreign = links.modules.map(({ binding, specifier }) => {
    if (!isImportedLate(lowering, frame, specifier)) {
      return importFrom(specifier, [{ type: 'ImportNamespaceSpecifier', local: js.id(binding) }]);
    }
    const load = js.arrow(
      [],
      [js.returns({ type: 'ImportExpression', source: js.literal(specifier) })],
    );
    const argument = lowering.callRuntime('importHere', launchOptions(lowering, frame), load);
    return js.declare('const', [js.id(binding), { type: 'AwaitExpression', argument }]);
  });
  const helpers = [...lowering.imports].sort(([a], [b]) => (a < b ? -1 : 1));
  const named = helpers.map(([name, binding]): es.ImportSpecifier => {
    return { type: 'ImportSpecifier', imported: js.word(name), local: js.id(binding) };
  });
  return [importFrom(frame.runtime, named), ...foreign, ...statements, ...ending];
}

/** A program that starts again on another thread must not run its imports on the first one too. */
function isImportedLate(lowering: Lowering, frame: ModuleFrame, specifier: string): boolean {
  const mayStartAgain = frame.role === 'either' || frame.role === 'bundle';
  return mayStartAgain && isDeep(lowering, frame) && !specifier.startsWith('node:');
}

function isDeep(lowering: Lowering, frame: ModuleFrame): boolean {
  return frame.role !== 'executable' && (frame.hasDeepImport || lowering.analysis.canRecurse());
}

function launchOptions(lowering: Lowering, frame: ModuleFrame): es.Expression {
  const meta: es.Expression = {
    type: 'MetaProperty',
    meta: js.word('import'),
    property: js.word('meta'),
  };
  const options: [string, es.Expression][] = [['url', js.member(meta, 'url')]];
  if (isDeep(lowering, frame)) options.push(['isDeep', js.literal(true)]);
  if (frame.role !== 'either') options.push(['isBundle', js.literal(true)]);
  return js.object(options);
}

function importFrom(
  from: string,
  specifiers: es.ImportDeclaration['specifiers'],
): es.ImportDeclaration {
  return {
    type: 'ImportDeclaration',
    specifiers,
    source: js.literal(from) as es.Literal,
    attributes: [],
  };
}
