// Blocks, variables, loops and jumps.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import { INT as INT_KIND } from '../../core/types.js';
import { fitted } from '../../source/lists.js';
import { lineOf, textOf } from '../../source/source.js';
import type { Node, Of } from './ast.js';
import { convert, joinInto } from './conversions.js';
import { isExternCall } from './externs.js';
import { contract, leave, signatureHere, translateFunction } from './functions.js';
import { INT_OPERATORS } from './integers.js';
import { findVariable, unknownName } from './names.js';
import * as rows from './rows.js';
import { countedAssertion } from './shadows.js';
import { type Translator, type Typed, type Use, type Variable } from './translator.js';
import { describe, functionOf, hole, INT, INVALID, NEVER, partsOf, VOID } from './types.js';
import type { Type } from './types.js';

type Statement = Of<
  'let' | 'unpack' | 'set' | 'while' | 'for' | 'return' | 'jump' | 'assert' | 'function'
>;

const IDLE = new Set<Node['kind']>(['name', 'int', 'float', 'bool', 'string', 'operator']);

export function translateBlock(
  translator: Translator,
  { span, body, form }: Of<'block'>,
  hint: Type | undefined,
  use: Use,
): Typed {
  const translate = (): Typed => {
    const statements: Expr[] = [];
    let type = VOID;
    for (let index = 0; index < body.length; index++) {
      const node = body[index];
      const givesValue = use !== 'effect' && index === body.length - 1;
      const value = givesValue ? translator.expression(node, hint, use) : effect(translator, node);
      statements.push(value.expr);
      // A `match` whose arms all return counts as an end, although it may be that none matches.
      if (givesValue && type === NEVER && value.type === VOID)
        statements.push(rows.unmatched(span));
      else if (givesValue || value.type === NEVER) type = value.type;
    }
    return { expr: core.block(span, fitted(statements)), type };
  };
  if (form === 'par') return translate();
  return translator.within(form === 'unsafe' ? { isUnsafe: true } : {}, translate);
}

function effect(translator: Translator, node: Node): Typed {
  const { span } = node;
  const { module, isUnsafe } = translator.place;
  if (IDLE.has(node.kind)) {
    const isNegative = /^-\d/.test(textOf(span));
    const hint = isNegative
      ? 'A `-` that touches a digit is a sign. To subtract, put a space after it.'
      : 'A call is written `(name arguments)`, and an assignment `set name value`.';
    return translator.fail('no-effect', span, 'This does nothing as a statement', hint);
  }
  if (node.kind === 'call' && !isUnsafe && !module.isUnsafe && isExternCall(translator, node)) {
    const message = `\`${textOf(node.callee.span)}\` is extern, so this call must be marked unsafe`;
    translator.fail('needs-unsafe', span, message, 'Put it inside `unsafe { … }`.');
  }
  return translator.expression(node, undefined, 'effect');
}

const done = (expr: Expr): Typed => ({ expr, type: VOID });

export function translateStatement(translator: Translator, node: Statement): Typed {
  switch (node.kind) {
    case 'let':
      return done(translateLet(translator, node));
    case 'unpack':
      return done(translateUnpack(translator, node));
    case 'set':
      return done(translateSet(translator, node));
    case 'while':
      return translateWhile(translator, node);
    case 'for':
      return done(translateFor(translator, node));
    case 'return':
      return { expr: translateReturn(translator, node), type: NEVER };
    case 'jump':
      return translateJump(translator, node);
    case 'assert':
      return done(
        (translator.place.isTesting ? countedAssertion : contract)(translator, node.test),
      );
    case 'function': {
      const signature = signatureHere(translator, node.routine);
      const binding = translator.define(node.name, functionOf(signature), 'function');
      const { expr } = translateFunction(translator, binding.name, node.routine, signature);
      return done(core.declare(node.span, binding, expr));
    }
  }
}

export function initialValue(translator: Translator, { name, type, value }: Of<'let'>): Typed {
  const declared = type ? translator.type(type) : hole();
  const given = translator.expression(value, declared);
  // Older programs keep a list in an `int`, as if it were a handle.
  if (declared === INT && given.type.kind === 'list') return given;
  if (given.type === VOID && type === undefined) {
    return translator.fail('type-mismatch', value.span, `This gives no value for \`${name.text}\``);
  }
  const expr = convert(translator, given, declared, value.span, `\`${name.text}\``);
  return { expr, type: declared };
}

function translateLet(translator: Translator, node: Of<'let'>): Expr {
  if (node.isMutable) translator.impure(node.span, 'have a mutable variable');
  const { expr, type } = initialValue(translator, node);
  const binding = translator.define(node.name, type, node.isMutable ? 'let mut' : 'let');
  return core.declare(node.span, binding, expr);
}

function translateUnpack(translator: Translator, node: Of<'unpack'>): Expr {
  const { span, names, isMutable } = node;
  const { expr, type } = translator.expression(node.value);
  const parts = partsOf(type, 'tuple');
  if (parts?.length !== names.length && type !== INVALID) {
    const message = `This must be a tuple of ${names.length} items, but is ${describe(type)}`;
    translator.fail('type-mismatch', node.value.span, message);
  }
  return core.withValue(expr, 'tuple', (tuple) => {
    const declarations = names.map((name, index) => {
      const item = core.apply(name, rows.tupleItem, [tuple(), core.literal(name, index)]);
      const binding = translator.define(
        name,
        parts?.[index] ?? INVALID,
        isMutable ? 'let mut' : 'let',
      );
      return core.declare(name, binding, item);
    });
    return core.block(span, declarations);
  });
}

function translateSet(translator: Translator, { span, name, value }: Of<'set'>): Expr {
  translator.impure(span, 'use `set`');
  const variable = findVariable(translator, name.text);
  if (variable === undefined) return unknownName(translator, name, name.text, 'variable').expr;
  if (variable.origin !== 'let mut') {
    translator.fail('immutable', name, `\`${name.text}\` is immutable`, mutabilityHint(variable));
  }
  const expr = translator.check(value, variable.type, `\`${name.text}\``);
  // `set items (array_push items x)` ends by reading `items`, and need not assign it.
  const last = expr.kind === 'Block' && !expr.label ? expr.body.at(-1) : undefined;
  if (last?.kind === 'Read' && last.binding === variable.binding) return expr;
  return core.assign(span, variable.binding, expr);
}

function mutabilityHint({ origin, binding: { name, span } }: Variable): string {
  if (origin === 'let' && span) return `Declare it on line ${lineOf(span)} with \`let mut\`.`;
  return `It is a ${origin}. Copy it first, with \`let mut ${name} = ${name}\`.`;
}

function translateReturn(translator: Translator, { span, value }: Of<'return'>): Expr {
  const { armExit, functionExit } = translator.place;
  const exit = armExit ?? functionExit;
  if (exit === undefined)
    return translator.fail('misplaced', span, 'This is not in a function').expr;
  const given = value
    ? translator.expression(value, exit.type)
    : { expr: core.nil(span), type: VOID };
  const place = value?.span ?? span;
  const result = armExit
    ? joinInto(translator, given, exit.type, place)
    : convert(translator, given, exit.type, place, 'The result');
  return leave(span, exit, result);
}

function translateJump(translator: Translator, { span, word }: Of<'jump'>): Typed {
  const { loop } = translator.place;
  if (loop === undefined) return translator.fail('misplaced', span, `\`${word}\` is not in a loop`);
  if (word === 'continue') return { expr: core.continueTo(span, loop.label), type: NEVER };
  loop.isLeft = true;
  return { expr: core.breakTo(span, loop.label), type: NEVER };
}

function translateWhile(translator: Translator, node: Of<'while'>): Typed {
  const { span } = node;
  translator.impure(span.source.span(span.start, node.test.span.end), 'loop');
  return translator.within({}, () => {
    const start = node.start && translator.expression(node.start).expr;
    const isEndless = node.test.kind === 'bool' && node.test.value;
    const test = isEndless ? undefined : translator.condition(node.test);
    const update = node.update && translator.expression(node.update).expr;
    const loop = { label: new Label(), isLeft: false };
    const body = translator.within({ loop }, () => effect(translator, node.body).expr);
    const init = start?.kind === 'Declare' ? start : undefined;
    const expr = core.loop(span, { label: loop.label, init, test, update, body });
    return { expr, type: isEndless && !loop.isLeft ? NEVER : VOID };
  });
}

function translateFor(translator: Translator, node: Of<'for'>): Expr {
  const { span, items } = node;
  translator.impure(span.source.span(span.start, items.span.end), 'loop');
  const label = new Label();
  const turn = (type: Type): [Binding, Expr] =>
    translator.within({ loop: { label } }, () => [
      translator.define(node.name, type, 'loop variable'),
      effect(translator, node.body).expr,
    ]);

  const isRange = items.kind === 'call' && textOf(items.callee.span) === 'range';
  if (isRange && items.args.length === 2) {
    const [from, to] = items.args.map((bound) => translator.check(bound, INT, 'A bound'));
    const [binding, body] = turn(INT);
    if (isSteady(translator, items.args[1]))
      return core.count(span, { label, binding, from, to, body });
    const counter = (): Expr => core.read(node.name, binding);
    const next = core.apply(span, INT_OPERATORS['+'], [counter(), core.literal(span, 1)]);
    return core.loop(span, {
      label,
      init: core.declare(span, binding, from),
      test: core.apply(items.span, rows.COMPARISONS['<'], [counter(), to]),
      update: core.assign(span, binding, next),
      body,
    });
  }

  const list = translator.expression(items);
  const [type = INVALID] = partsOf(list.type, 'array') ?? partsOf(list.type, 'list') ?? [];
  if (type === INVALID && list.type !== INVALID) {
    const message = `\`for\` takes a range, an array or a list, but this is ${describe(list.type)}`;
    translator.fail('type-mismatch', items.span, message);
  }
  return core.withValue(list.expr, 'items', (get) => {
    const index = new Binding('index', undefined, INT_KIND);
    const [binding, rest] = turn(type);
    const item = core.apply(node.name, rows.arrayItem, [get(), core.read(node.name, index)]);
    const body = core.block(rest.span, [core.declare(node.name, binding, item), rest]);
    const [from, to] = [core.literal(span, 0), core.apply(items.span, rows.length, [get()])];
    return core.count(span, { label, binding: index, from, to, body });
  });
}

/** A range's end is evaluated before each pass, unless that could make no difference. */
function isSteady(translator: Translator, node: Node): boolean {
  if (node.kind === 'operator') return node.operands.every((part) => isSteady(translator, part));
  if (node.kind === 'member') return isSteady(translator, node.object);
  if (node.kind === 'name') return findVariable(translator, node.text)?.origin !== 'let mut';
  return node.kind === 'int';
}
