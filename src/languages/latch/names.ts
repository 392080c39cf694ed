// Declaring, reading and assigning variables, with the static check of each.
import * as messages from '../../../runtime/languages/latch/messages.js';
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Expression, Name, Of } from './ast.js';
import { translateRoutine } from './functions.js';
import { BUILTINS } from './library.js';
import { MODULES } from './modules.js';
import { isSet } from './operators.js';
import type { Variable } from './scopes.js';
import type { Translator } from './translator.js';

export function translateDeclaration(translator: Translator, node: Of<'declare'>): Expr {
  const { name, value } = node;
  checkAnnotation(translator, node);
  const initial =
    value.kind === 'lambda'
      ? translateRoutine(translator, value.routine, name.text, 'lambda')
      : translator.value(value);
  return declare(translator, node)(initial);
}

export function translateFunction(translator: Translator, node: Of<'function'>): Expr {
  const { text, span } = node.name;
  const visible = translator.scope.find(text);
  const isTaken = visible
    ? visible.isChecked && visible.declaration?.kind === 'function'
    : BUILTINS.get(text)?.isReserved;
  if (isTaken && translator.isChecked) {
    const hint = 'Each function name must be unique in its scope';
    translator.faults.error('duplicate', span, `Duplicate function definition '${text}'`, hint);
  }
  return declare(translator, node)(translateRoutine(translator, node.routine, text, 'named'));
}

/** A parameter, or the variable of a loop or a handler. */
export function bind(translator: Translator, { text, span }: Name): Binding {
  return translator.scope.define(text, { binding: new Binding(text, span) }).binding;
}

export function readName(
  translator: Translator,
  name: Name,
  complain: (name: string) => messages.Complaint = messages.undefinedVariable,
): Expr {
  const { text, span } = name;
  const { scope } = translator;
  const variable = scope.use(text);
  const missing = (): Expr => translator.raise(span, complain(text));
  // In the REPL, a declaration may have failed.
  if (variable) return core.read(span, variable.binding, translator.isOpen ? missing() : undefined);
  const exporter = scope.findImport(({ names }) => names?.includes(text));
  if (exporter) return exporter.get(span, text);
  const module = scope.findImport((other) => other.name === text);
  if (module) return module.all(span);
  noteUnknown(translator, name, complain(text));
  return scope
    .expect(name)
    .reduceRight((rest: Expr, early) => core.read(span, early, rest), missing());
}

export function assignName(translator: Translator, name: Name, span: Span, value: Expr): Expr {
  const { text } = name;
  const variable = translator.scope.use(text);
  if (variable) {
    variable.holdsFunction = false;
    return core.assign(span, variable.binding, value);
  }
  const reason = `Assignment to undeclared variable '${text}'`;
  noteUnknown(translator, name, { reason, hint: messages.DECLARE_FIRST });
  const missing = translator.raise(span, messages.undefinedVariable(text));
  const candidates = translator.scope.expect(name);
  return core.withValue(value, 'value', (get) => {
    const arms = candidates.map((early) => ({
      test: core.apply(span, isSet, [core.read(span, early, core.literal(span, undefined))]),
      body: core.assign(span, early, get()),
    }));
    return core.firstOf(span, arms, missing);
  });
}

/** Brings a name into scope, and gives the way to set it. */
function declare(
  translator: Translator,
  declaration: Of<'declare' | 'function'>,
): (value: Expr) => Expr {
  const { scope, isChecked, isOpen } = translator;
  const { name, span } = declaration;
  const earlier = scope.entries.get(name.text);
  const isKept = earlier?.isFollowed || (isOpen && scope === translator.globals);
  const existing = (isKept ? earlier?.binding : undefined) ?? scope.awaited.get(name.text);
  const variable: Variable = {
    binding: existing ?? new Binding(name.text, name.span),
    declaration,
    isChecked,
    holdsFunction: declaration.kind === 'function' || declaration.value.kind === 'lambda',
    isFollowed: existing !== undefined,
  };
  scope.define(name.text, variable);
  translator.declared.add(name.text);
  return (value) => (existing ? core.assign : core.declare)(span, variable.binding, value);
}

function noteUnknown(
  translator: Translator,
  name: Name,
  { reason, hint }: messages.Complaint,
): void {
  const { text, span } = name;
  if (!translator.isChecked) {
    translator.unknown.push({ ...name, reason });
  } else if (BUILTINS.has(text) || MODULES.has(text)) {
    const advice = MODULES.has(text)
      ? 'A module is not a value: call one of its functions'
      : `A built-in function is not a value: write fn(x) { return ${text}(x) }`;
    translator.faults.warning('unknown-name', span, reason, advice);
  } else {
    const near = didYouMean(text, [...translator.scope.names(), ...BUILTINS.keys()]);
    translator.faults.error('unknown-name', span, reason, near ? `${hint}. ${near}` : hint);
  }
}

/** An annotation is only ever compared with a bare literal. */
function checkAnnotation(translator: Translator, { name, type, value }: Of<'declare'>): void {
  const found = literalType(value);
  if (!translator.isChecked || !type || !found || type === found || type === 'any') return;
  const [wanted, given] = [type, found].map((word) =>
    word === 'string' ? 'Str' : word[0].toUpperCase() + word.slice(1),
  );
  const reason = `Variable '${name.text}' declared as ${wanted} but assigned ${given}`;
  translator.faults.error('annotation', value.span, reason, 'Change the annotation or the value');
}

function literalType(node: Expression): string | undefined {
  if (node.kind !== 'constant') return /^(float|string|list|dict)$/.exec(node.kind)?.[0];
  if (node.value === null) return undefined;
  return typeof node.value === 'boolean' ? 'bool' : 'int';
}
