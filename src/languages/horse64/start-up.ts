// The top level of a program: functions and types, then globals, then each module's `modinit`.
import type { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { anyPart, type Node } from './ast.js';
import type { Global } from './declarations.js';
import { translateDefinition, translateMaker } from './functions.js';
import type { Definition, Names, UserType } from './meanings.js';
import type { Unit } from './modules.js';
import { LATER_CALL } from './operators.js';
import type { Translator } from './translator.js';

export function translateUnits(translator: Translator, span: Span, units: readonly Unit[]): Expr {
  const { declarations } = translator;
  const { globals, definitions } = declarations.collect(units);
  // In the REPL, any declaration may change what an earlier type does.
  const types = units.some(({ file }) => file.declarations.length > 0) ? declarations.types : [];
  const bindings: Binding[] = [
    ...globals.map(({ variable }) => variable.binding),
    ...[...definitions].map(({ binding }) => binding),
    ...types.map(({ maker }) => maker),
  ];
  const initialise = (global: Global): Expr =>
    core.assign(global.name.span, global.variable.binding, translator.initialValue(global));
  // What is set before any function exists needs no check that it is set.
  const waitsFrom = globals.findIndex((global) => !isInert(global));
  const isEarly = ({ variable, value }: Global, index: number): boolean =>
    waitsFrom < 0 || index < waitsFrom || (variable.isConstant && value?.kind === 'constant');
  const hooks = new Set(units.flatMap(({ module }) => functionsOf(module.scope, /^modinit(_|$)/)));

  return core.block(span, [
    ...bindings.map((binding) => core.declare(span, binding)),
    ...globals.filter(isEarly).map(initialise),
    ...[...definitions].map((one) =>
      core.assign(one.routine.span, one.binding, translateDefinition(translator, one)),
    ),
    ...types.map((type) => core.assign(type.span, type.maker, translateMaker(translator, type))),
    ...types.flatMap(attachMethods),
    ...globals.filter((global, index) => !isEarly(global, index)).map(initialise),
    ...[...hooks].filter((hook) => definitions.has(hook)).map(callToEnd),
  ]);
}

/** A module's functions with such names, in the order of its text. */
export function functionsOf(scope: Names, pattern: RegExp): Definition[] {
  return [...scope.entries].flatMap(([name, meaning]) =>
    meaning.kind === 'function' && pattern.test(name) ? meaning : [],
  );
}

/** Calls a function, later or not, from outside any task. */
export function callToEnd({ binding, routine: { span } }: Definition): Expr {
  const place = span.source.span(span.start);
  return core.call(place, core.read(place, binding), [], LATER_CALL);
}

/** Whether a global's first value neither runs nor names any function. */
function isInert({ value, scope }: Global): boolean {
  const mayRun = (node: Node): boolean =>
    /^(call|new|member|closure)$/.test(node.kind) ||
    (node.kind === 'name' && scope.find(node.text)?.kind === 'function');
  return value === undefined || !anyPart(value, mayRun);
}

function attachMethods({ span, shape, methods }: UserType): Expr[] {
  return [...methods].map(([name, { binding }]) =>
    core.setMethod(span, {
      shape,
      name,
      value: core.read(span, binding),
      isHook: name === 'as_str',
    }),
  );
}
