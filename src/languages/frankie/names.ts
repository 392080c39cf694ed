// What a name means: a variable, then an import, then the library, and failing those an error.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { ForeignModule } from '../../program/front-end.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { wordSet } from '../../syntax/scanner.js';
import type { Name, Of } from './ast.js';
import { translateCall } from './calls.js';
import { LIBRARY_NAMES, libraryFunction } from './library.js';
import * as ops from './operators.js';
import { definitionOf, type Variable } from './scopes.js';
import type { Position, Translator } from './translator.js';

const CALLED_BARE = wordSet('input input_int input_float');

export function translateName(translator: Translator, node: Of<'name'>, position: Position): Expr {
  const { span } = node;
  if (isCalledBare(translator, node.text, position)) {
    return translateCall(translator, { kind: 'call', span, callee: node, args: [] });
  }
  const value = readName(translator, node);
  // A file that is loaded later may make it a function.
  const mayBeFunction = translator.isOpen && position === 'statement';
  return mayBeFunction ? core.apply(span, ops.callIfFunction, [value]) : value;
}

function isCalledBare(translator: Translator, name: string, position: Position): boolean {
  const [variable] = translator.scope.lookUp(name).filter(isAssigned);
  if (variable === undefined) {
    return (
      CALLED_BARE.has(name) ||
      (position === 'statement' && libraryFunction(name)?.signature.required === 0)
    );
  }
  const definition = definitionOf(variable);
  if (definition === undefined || !definition.hasParentheses) return definition !== undefined;
  if (position === 'value' || definition.routine.params.some((param) => !param.default))
    return false;
  // A function that ends with the name of one that it defined is returning it.
  return position === 'statement' || translator.globals.variables.get(name) === variable;
}

export function readName(translator: Translator, name: Name): Expr {
  const { text, span } = name;
  if (translator.isOpen) translator.globals.define(name);
  const variables = translator.scope.lookUp(text);
  const last = variables.findIndex((variable) => variable.isParameter);
  const chain = last < 0 ? variables : variables.slice(0, last + 1);
  const outermost = last < 0 ? undeclared(translator, name, variables.length > 0) : undefined;
  return chain.reduceRight<Expr | undefined>(
    (unset, { binding }) => core.read(span, binding, unset),
    outermost,
  ) as Expr;
}

export function assignName(translator: Translator, name: Name, span: Span, value: Expr): Expr {
  const variable = translator.scope.lookUp(name.text)[0] ?? translator.globals.define(name);
  return core.assign(span, variable.binding, value);
}

/** Whether the program gives this name a meaning of its own. */
export function isAssigned({ writes, isParameter }: Variable): boolean {
  return writes.length > 0 || !!isParameter;
}

/** The imported module that goes by this name, as `os` does after `require "node:os"`. */
export function moduleNamed(translator: Translator, name: string): ForeignModule | undefined {
  if (translator.scope.lookUp(name).some(isAssigned)) return undefined;
  return translator.requires.foreign.find(({ module }) => module.name === name)?.module;
}

/** The imported module that exports this name. Packages do not hide the library. */
export function exporterOf(translator: Translator, name: string): ForeignModule | undefined {
  return translator.requires.foreign.findLast(({ specifier, module }) => {
    return (
      module.names?.includes(name) && !(/^(node|npm):/.test(specifier) && libraryFunction(name))
    );
  })?.module;
}

function undeclared(translator: Translator, { text, span }: Name, isVariable: boolean): Expr {
  const exported = exporterOf(translator, text)?.get(span, text);
  if (exported) return exported;
  const library = libraryFunction(text);
  if (library) return core.apply(span, library.value);
  if (text === 'PI') return core.float(span, Math.PI);
  const module = moduleNamed(translator, text);
  if (module) return module.all(span);

  const opaque = translator.requires.foreign.filter(({ module: { names } }) => names === undefined);
  const isUnknown = !isVariable && opaque.length === 0;
  const hint = isUnknown
    ? didYouMean(text, [...translator.scope.names(), ...LIBRARY_NAMES])
    : undefined;
  if (isUnknown)
    translator.context.faults.warning('unknown-name', span, `Nothing is called \`${text}\``, hint);
  const failure = core.apply(
    span,
    ops.unknownName,
    [text, ...(hint ? [hint] : [])].map((part) => core.literal(span, part)),
  );
  const arms = opaque.map(({ module: from }) => ({
    test: from.has(span, text),
    body: from.get(span, text),
  }));
  return core.firstOf(span, arms, failure);
}
