// Calls, and functions as values.
import type { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import { type Span, textOf } from '../../source/source.js';
import type { Node, Of } from './ast.js';
import { callBuiltin } from './builtins.js';
import { Invocation } from './invocation.js';
import { NO_TYPE_ARGUMENTS, type TypeArguments, typeVariablesOf } from './definitions.js';
import { callExtern } from './externs.js';
import { callForeign, foreignValue } from './foreign.js';
import type { Declared, ValueSymbol } from './module.js';
import { findFunction, findPublic, findVariable, qualifierOf, unknownName } from './names.js';
import { nativeNamed } from './natives.js';
import { invalid, type Translator, trusted, type Typed } from './translator.js';
import { actual, describe, fits, functionOf, hole, INVALID, partsOf, settled } from './types.js';
import { type Signature, signatureOf, type Type } from './types.js';

export function translateCall(translator: Translator, node: Of<'call'>, hint?: Type): Typed {
  const { span, callee, args } = node;
  const call = new Invocation(translator, span, nameOf(callee), args, hint);
  let symbol: ValueSymbol | undefined;
  if (callee.kind === 'name') {
    const variable = findVariable(translator, callee.text);
    const isCallable = variable && actual(variable.type).kind === 'function';
    symbol = isCallable ? undefined : findFunction(translator.place.module, callee.text);
    if (!symbol && !variable) return unknownFunction(call, callee.span);
  } else if (callee.kind === 'member') {
    const module = qualifierOf(translator, callee.object);
    // `(Outer.Inner.f)` is a call, but `(a.b.f)` only groups.
    if (!module && args.length === 0 && callee.object.kind === 'member')
      return translator.expression(callee, hint);
    symbol = module && findPublic(translator, module, callee);
    if (module && !symbol && !module.find('globals', callee.name.text)) {
      return unknownName(translator, callee.name, callee.name.text, 'function', module);
    }
  }
  return symbol ? callSymbol(call, symbol) : callValue(call, translator.expression(callee));
}

function nameOf(callee: Node): string {
  if (callee.kind === 'name') return callee.text;
  return callee.kind === 'member' ? textOf(callee.span) : 'this function';
}

function unknownFunction({ translator, name, args }: Invocation, span: Span): Typed {
  for (const arg of args) translator.expression(arg);
  if (name !== 'range') return unknownName(translator, span, name, 'function');
  return translator.fail(
    'misplaced',
    span,
    '`range` takes two bounds, and only follows `for … in`',
  );
}

function callSymbol(call: Invocation, symbol: ValueSymbol): Typed {
  if (symbol.kind === 'foreign') return callForeign(call, symbol);
  if (symbol.kind === 'native') return callBuiltin(call, symbol.name);
  if (symbol.kind === 'let') return invalid(call.span);
  if (symbol.node.routine.body === undefined) return callExtern(call, symbol);

  const { translator, span, hint } = call;
  if (!symbol.node.routine.isPure)
    translator.impure(span, `call \`${call.name}\`, which is not pure`);
  const [signature, typeArguments] = instantiate(translator, symbol);
  const names = symbol.node.routine.params.map(({ name }) => name.text);
  const args = call.all(signature, names);
  if (args === undefined) return { ...invalid(span), type: signature.result };
  if (hint && typeArguments.size > 0) fits(signature.result, hint);
  const callee = reference(translator, symbol, typeArguments, span);
  return trusted(core.call(span, callee, args), signature.result);
}

function callValue(call: Invocation, { expr, type }: Typed): Typed {
  const { translator, span } = call;
  if (type.kind !== 'function') {
    // `(x)` and `(point.x)` are only parentheses.
    if (call.args.length === 0 || type === INVALID) return { expr, type };
    const hint = 'Operands follow a function inside parentheses. The items of a tuple need commas.';
    return translator.fail(
      'not-callable',
      expr.span,
      `This is ${describe(type)}, not a function`,
      hint,
    );
  }
  const signature = signatureOf(type.parts);
  const args = call.all(signature);
  return trusted(args ? core.call(span, expr, args) : core.nil(span), signature.result);
}

/** A function's signature, with a hole for each of its type variables. */
function instantiate(
  translator: Translator,
  symbol: Declared<'function'>,
): [Signature, TypeArguments] {
  const variables = typeVariablesOf(symbol.node.routine, symbol.module);
  const typeArguments =
    variables.length === 0 ? NO_TYPE_ARGUMENTS : new Map(variables.map((name) => [name, hole()]));
  return [translator.linkage.signatureOf(symbol, typeArguments), typeArguments];
}

function reference(
  translator: Translator,
  symbol: Declared<'function'>,
  typeArguments: TypeArguments,
  span: Span,
): Expr {
  const settle = (type: Type): void => {
    const known = settled(type);
    if ('parts' in known) known.parts.forEach(settle);
  };
  typeArguments.forEach(settle);
  return core.read(span, translator.linkage.functionOf(symbol, typeArguments));
}

export function functionValue(
  translator: Translator,
  symbol: ValueSymbol,
  span: Span,
  hint?: Type,
): Typed {
  if (symbol.kind === 'foreign') return foreignValue(symbol, span);
  if (symbol.kind === 'function' && symbol.node.routine.body) {
    const [signature, typeArguments] = instantiate(translator, symbol);
    const type = functionOf(signature);
    if (hint && typeArguments.size > 0) fits(type, hint);
    return { expr: reference(translator, symbol, typeArguments, span), type };
  }
  // A builtin is no value, so a function is made that calls it.
  const name = symbol.kind === 'native' ? symbol.name : symbol.node.name.text;
  const declared =
    symbol.kind === 'function' ? instantiate(translator, symbol)[0] : nativeNamed(name);
  const types = declared?.params ?? partsOf(hint, 'function')?.slice(0, -1);
  if (types === undefined) {
    const message = `\`${name}\` takes several types, so it is a value only where one is expected`;
    return translator.fail('type-mismatch', span, message, `To call it, write \`(${name} …)\`.`);
  }
  return translator.within({ isPure: false }, () => {
    const args = types.map((_, at): Of<'name'> => ({ kind: 'name', span, text: `arg${at + 1}` }));
    const params = args.map(({ text }, at): { binding: Binding } => ({
      binding: translator.define({ ...span, text }, types[at], 'parameter'),
    }));
    const body = callSymbol(new Invocation(translator, span, name, args), symbol);
    const type = functionOf({ params: types, result: body.type });
    return { expr: core.func(span, { name, params, body: body.expr }), type };
  });
}
