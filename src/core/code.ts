// The JavaScript that an intrinsic stands for, as a small tree with holes for its operands. An
// operand may be used any number of times: lowering still evaluates each once, in order.
import type { BinaryOperator, LogicalOperator, UnaryOperator } from 'estree';
import type { Constant, Data } from './tree.js';

/** `raw` unboxes a float, and `double` also converts a BigInt. Both need a number. */
export type Representation = 'tagged' | 'raw' | 'double';

/** The renamer keeps users' names away from these. */
export const HOST_GLOBALS = ['Array', 'Map', 'Math', 'Number', 'Set', 'String'] as const;

export type Code =
  | { readonly form: 'operand'; readonly index: number; readonly as: Representation }
  | { readonly form: 'operands'; readonly from: number }
  | { readonly form: 'data'; readonly value: Data }
  | { readonly form: 'runtime'; readonly name: string }
  | { readonly form: 'invariant'; readonly name: string }
  | { readonly form: 'host'; readonly name: string }
  | { readonly form: 'member'; readonly name: string; readonly parts: readonly [Code] }
  | { readonly form: 'unary'; readonly operator: UnaryOperator; readonly parts: readonly [Code] }
  | { readonly form: 'binary'; readonly operator: BinaryOperator; readonly parts: readonly Code[] }
  | {
      readonly form: 'logical';
      readonly operator: LogicalOperator;
      readonly parts: readonly Code[];
    }
  | { readonly form: 'object'; readonly keys: readonly string[]; readonly parts: readonly Code[] }
  | { readonly form: 'once'; readonly name: string; readonly code: Code }
  | {
      readonly form: 'call' | 'new' | 'element' | 'optionalElement' | 'choose' | 'store' | 'array';
      readonly parts: readonly Code[];
    };

export const operand = (index: number): Code => ({ form: 'operand', index, as: 'tagged' });
export const raw = (index: number): Code => ({ form: 'operand', index, as: 'raw' });
export const double = (index: number): Code => ({ form: 'operand', index, as: 'double' });

/** All the operands from `from` on, among the arguments of a call or the items of an array. */
export const operands = (from: number = 0): Code => ({ form: 'operands', from });

export const data = (value: Data | Constant): Code => ({ form: 'data', value });

/** An export of the language's runtime. */
export const runtime = (name: string): Code => ({ form: 'runtime', name });

export const host = (name: (typeof HOST_GLOBALS)[number]): Code => ({ form: 'host', name });

/** A constant of the whole program. `code` has no operands, and is evaluated once for each name. */
export const once = (name: string, code: Code): Code => ({ form: 'once', name, code });

/** A runtime function of the first operand, asked before the loop, in a form that `isInLoop`. */
export const invariant = (name: string): Code => ({ form: 'invariant', name });

export function call(callee: string | Code, ...args: Code[]): Code {
  return { form: 'call', parts: [typeof callee === 'string' ? runtime(callee) : callee, ...args] };
}

export function construct(type: string | Code, ...args: Code[]): Code {
  return { form: 'new', parts: [typeof type === 'string' ? runtime(type) : type, ...args] };
}

export function member(object: Code, name: string): Code {
  return { form: 'member', name, parts: [object] };
}

export function method(object: Code, name: string, ...args: Code[]): Code {
  return call(member(object, name), ...args);
}

export function math(name: keyof Math & string, ...args: Code[]): Code {
  return method(host('Math'), name, ...args);
}

/** With `isOptional` it is `object?.[key]`, which skips the key for a nil object. */
export function element(object: Code, key: Code, isOptional: boolean = false): Code {
  return { form: isOptional ? 'optionalElement' : 'element', parts: [object, key] };
}

export function unary(operator: UnaryOperator, value: Code): Code {
  return { form: 'unary', operator, parts: [value] };
}

export function binary(left: Code, operator: BinaryOperator, right: Code): Code {
  return { form: 'binary', operator, parts: [left, right] };
}

export function logical(left: Code, operator: LogicalOperator, right: Code): Code {
  return { form: 'logical', operator, parts: [left, right] };
}

export function choose(test: Code, then: Code, otherwise: Code): Code {
  return { form: 'choose', parts: [test, then, otherwise] };
}

/** Assigns to a `member` or an `element`. */
export function store(target: Code, value: Code): Code {
  return { form: 'store', parts: [target, value] };
}

export const array = (...items: Code[]): Code => ({ form: 'array', parts: items });

export function object(properties: Readonly<Record<string, Code>>): Code {
  return { form: 'object', keys: Object.keys(properties), parts: Object.values(properties) };
}
