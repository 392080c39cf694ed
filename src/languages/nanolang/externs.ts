// `extern fn` binds by name: to a function of Koine's own, to reflection, or else to C.
import * as core from '../../core/build.js';
import { binary, data, operand } from '../../core/code.js';
import { reading } from '../../core/rows/library.js';
import type { Expr } from '../../core/tree.js';
import * as kinds from '../../core/types.js';
import type { Of } from './ast.js';
import { callBuiltin, isBuiltin } from './builtins.js';
import { convert, widened } from './conversions.js';
import type { Invocation } from './invocation.js';
import type { Declared, Module, ValueSymbol } from './module.js';
import { findFunction } from './names.js';
import { type Native, nativeNamed } from './natives.js';
import { reflect } from './reflection.js';
import { invalid, type Translator, trusted, type Typed } from './translator.js';
import { BOOL, FLOAT, isInteger, type Type, VOID } from './types.js';

export function isExtern(symbol: ValueSymbol | undefined): boolean {
  if (symbol?.kind === 'native') return symbol.isExtern;
  return symbol?.kind === 'function' && symbol.node.routine.body === undefined;
}

/** Whether a call needs `unsafe`. A builtin does not, even if it is also declared as an extern. */
export function isExternCall(translator: Translator, { callee }: Of<'call'>): boolean {
  const { module, scope } = translator.place;
  if (callee.kind !== 'name' || scope.find(callee.text) || isBuiltin(callee.text)) return false;
  return isExtern(findFunction(module, callee.text));
}

export function callExtern(call: Invocation, symbol: Declared<'function'>): Typed {
  const { translator, span } = call;
  const { name, routine } = symbol.node;
  const defined = definitionOf(symbol.module, name.text);
  const native = nativeNamed(name.text);
  if (!defined && !native && isBuiltin(name.text)) return callBuiltin(call, name.text);
  if (!routine.isPure && !native?.isPure)
    translator.impure(span, `call \`${call.name}\`, which is not pure`);
  const signature = translator.linkage.signatureOf(defined ?? symbol);
  const args = call.all(
    signature,
    routine.params.map((param) => param.name.text),
  );
  if (args === undefined) return { ...invalid(span), type: signature.result };
  if (defined) {
    const callee = core.read(span, translator.linkage.functionOf(defined));
    return trusted(core.call(span, callee, args), signature.result);
  }
  const values = args.map((expr, index) => ({ expr, type: signature.params[index] }));
  const own =
    native?.params.length === args.length
      ? applyNative(call, native, values)
      : reflect(call, name.text, args);
  const expr = own
    ? adapt(call, own, signature.result)
    : translator.cFunctions.call(symbol, signature, span, args);
  return trusted(expr, signature.result);
}

/** An extern may also stand for a function that an imported module defines. */
function definitionOf(module: Module, name: string): Declared<'function'> | undefined {
  return module.imports
    .map(({ own }) => own.functions.find(name))
    .find((found): found is Declared<'function'> => found?.kind === 'function' && !isExtern(found));
}

function applyNative(call: Invocation, native: Native, values: readonly Typed[]): Typed {
  const args = values.map((value, index) => adapt(call, value, native.params[index]));
  return { expr: core.apply(call.span, native.row, args), type: native.result };
}

/** As C would, where a declaration's types differ from those of the function behind it. */
function adapt({ translator, span, name }: Invocation, value: Typed, wanted: Type): Expr {
  const through = (...row: Parameters<typeof reading>): Expr =>
    core.apply(span, reading(...row), [value.expr]);
  if (wanted === VOID) return value.expr;
  if (wanted === BOOL && isInteger(value.type))
    return through(binary(operand(0), '!==', data(0)), kinds.BOOL);
  if (isInteger(wanted) && value.type === BOOL) return through('fromBool', kinds.INT);
  if (isInteger(wanted) && value.type === FLOAT) return through('floatToInt', kinds.INT);
  if (isInteger(wanted) && value.type === VOID)
    return core.block(span, [value.expr, core.literal(span, 0)]);
  return convert(
    translator,
    widened(value, wanted),
    wanted,
    span,
    `For Koine's own \`${name}\`, a value here`,
  );
}
