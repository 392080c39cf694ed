// The expressions inside a template's tags. They are read while the program runs, with no compiler.
import { Table } from '../../../values/table.js';
import { attribute, hasAttribute } from '../attributes.js';
import { callable } from '../calls.js';
import { fail, ValueError } from '../errors.js';
import { index } from '../indexing.js';
import * as ops from '../operators.js';
import type { Value, ValueMap } from '../values.js';

/** Undefined for a variable or an attribute that is missing. Inside an expression that is `none`. */
export type Lookup = (variables: ValueMap) => Value | undefined;
type Operation = (a: Value, b: Value) => Value;

const TOKEN = /"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|\d+(?:\.\d+)?|[\w\x80-\uffff]+|[=!<>]=|\S/gs;
const NAME = /^[a-z_\x80-\uffff]/i;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const WORDS: Readonly<Record<string, Value>> = { yes: true, no: false, none: null };

/** The loosest first. `or`, `and` and `not` are looser still. */
const LEVELS: readonly Readonly<Record<string, Operation>>[] = [
  { '==': ops.equal, '!=': (a, b) => !ops.equal(a, b) },
  { '<': ops.less, '<=': ops.lessOrEqual, '>': ops.greater, '>=': ops.greaterOrEqual },
  { '+': ops.add, '-': ops.subtract },
  { '*': ops.multiply, '/': ops.divide, '%': ops.modulo },
];

export function readExpression(text: string): Lookup {
  const tokens = (text.match(TOKEN) ?? []).reverse();
  const refuse = (): never => fail(ValueError, `a template cannot read \`${text}\``);
  const accept = (token: string): boolean => tokens.at(-1) === token && !!tokens.pop();

  function logical(word: 'or' | 'and' = 'or'): Lookup {
    const left = word === 'or' ? logical('and') : negation();
    if (!accept(word)) return left;
    const right = logical(word);
    return (variables) => {
      const value = left(variables);
      return ops.truthy(value ?? null) === (word === 'or') ? value : right(variables);
    };
  }

  function negation(): Lookup {
    return accept('not') ? applied((value) => !ops.truthy(value), negation()) : binary(0);
  }

  function binary(level: number): Lookup {
    if (level === LEVELS.length)
      return accept('-') ? applied(ops.negate, binary(level)) : postfix();
    let left = binary(level + 1);
    while (Object.hasOwn(LEVELS[level], tokens.at(-1) ?? ''))
      left = applied(LEVELS[level][tokens.pop() as string], left, binary(level + 1));
    return left;
  }

  function postfix(): Lookup {
    for (let left = primary(); ;) {
      if (accept('.')) left = applied(memberOf(name()), left);
      else if (accept('[')) left = applied(index, left, closedBy(']'));
      else if (accept('(')) left = applied(call, left, ...items(')'));
      else return left;
    }
  }

  function primary(): Lookup {
    if (accept('(')) return closedBy(')');
    if (accept('[')) return applied((...values) => values, ...items(']'));
    const literal = literalOf(tokens.at(-1) ?? '');
    if (literal !== undefined && tokens.pop()) return () => literal;
    const variable = name();
    return (variables) => variables.get(variable);
  }

  function name(): string {
    return NAME.test(tokens.at(-1) ?? '') ? (tokens.pop() as string) : refuse();
  }

  function closedBy(closer: string): Lookup {
    const inner = logical();
    return accept(closer) ? inner : refuse();
  }

  function items(closer: string): Lookup[] {
    const found: Lookup[] = [];
    while (!accept(closer)) {
      found.push(logical());
      if (!accept(',') && tokens.at(-1) !== closer) refuse();
    }
    return found;
  }

  const whole = logical();
  return tokens.length === 0 ? whole : refuse();
}

function applied(operation: (...args: Value[]) => Value | undefined, ...parts: Lookup[]): Lookup {
  return (variables) => operation(...parts.map((part) => part(variables) ?? null));
}

function literalOf(token: string): Value | undefined {
  if (/^\d/.test(token)) return ops.finite(Number(token));
  if (/^["']./s.test(token))
    return token.slice(1, -1).replace(/\\(.)/gs, (_, mark) => ESCAPES[mark] ?? mark);
  return Object.hasOwn(WORDS, token) ? WORDS[token] : undefined;
}

/** A map's keys serve as its attributes. */
function memberOf(name: string): (value: Value) => Value | undefined {
  return (value) => {
    if (value instanceof Table && name !== 'len' && value.has(name)) return value.get(name);
    return hasAttribute(value, name) ? attribute(value, name) : undefined;
  };
}

function call(callee: Value, ...args: Value[]): Value {
  return callable(callee, args.length)(...args);
}
