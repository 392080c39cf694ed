// Lowers an expression to statements that send its value to a destination.
import type { CatchClause, Expression, Statement } from 'estree';
import { Binding, type Label } from '../core/binding.js';
import type { Apply, Assign, Block, Declare, Expr, If, Invoke, Try } from '../core/tree.js';
import { fitted } from '../source/lists.js';
import type { Span } from '../source/source.js';
import { lowerInvoke } from './calls.js';
import { declareFunction } from './functions.js';
import { lowerApply } from './intrinsics.js';
import * as js from './js.js';
import { lowerBreak, lowerContinue, withTarget } from './jumps.js';
import { lowerLoop } from './loops.js';
import { type Destination, isSimple, type Lowering, NOWHERE, type Value } from './lowering.js';
import { flagOf, splitMixed } from './mixed.js';
import { lowerSetField, lowerSetMethod } from './objects.js';
import { lowerCount, lowerForEach } from './turns.js';
import { lowerTagged, lowerValue } from './values.js';

export function lowerInto(lowering: Lowering, node: Expr, destination: Destination): void {
  switch (node.kind) {
    case 'Block':
      if (node.label) return lowerLabelled(lowering, node, node.label, destination);
      return lowerSteps(lowering, node, destination);
    case 'If':
      return lowerIf(lowering, node, destination);
    case 'Try':
      return lowerTry(lowering, node, destination);
    case 'Break':
      return lowerBreak(lowering, node);
    case 'Continue':
      return lowerContinue(lowering, node);
    case 'Return':
      return lowerInto(lowering, node.value, { to: 'return', isRaw: lowering.frame.hasRawResult });
    case 'Throw': {
      const argument = lowerTagged(lowering, node.error);
      return lowering.emit(node.span, { type: 'ThrowStatement', argument });
    }
    case 'Declare':
    case 'Assign':
      lowerWrite(lowering, node);
      break;
    case 'Loop':
      lowerLoop(lowering, node);
      if (node.test === undefined && !lowering.analysis.usage.broken.has(node.label)) return;
      break;
    case 'Count':
      lowerCount(lowering, node);
      break;
    case 'ForEach':
      lowerForEach(lowering, node);
      break;
    case 'SetField':
      deliver(lowering, lowering.withScratch(lowerSetField, node), NOWHERE, node.span);
      break;
    case 'SetMethod':
      lowerSetMethod(lowering, node);
      break;
    default: {
      const isEffect =
        destination.to === 'nowhere' && (node.kind === 'Apply' || node.kind === 'Invoke');
      const value = isEffect ? lowering.withScratch(lowerEffect, node) : lowerValue(lowering, node);
      return deliver(lowering, value, destination, node.span);
    }
  }
  deliverNil(lowering, destination);
}

/** An operation whose value is dropped may have a cheaper form. */
function lowerEffect(lowering: Lowering, node: Apply | Invoke): Value {
  return node.kind === 'Apply'
    ? lowerApply(lowering, node, true)
    : lowerInvoke(lowering, node, true);
}

export function statementsOf(
  lowering: Lowering,
  node: Expr | undefined,
  destination: Destination = NOWHERE,
): Statement[] {
  const outer = lowering.out;
  const inner = (lowering.out = []);
  if (node) lowerInto(lowering, node, destination);
  else deliverNil(lowering, destination);
  lowering.out = outer;
  return fitted(inner);
}

/** The nil that a statement gives is no place of its own to stop at. */
function deliverNil(lowering: Lowering, destination: Destination): void {
  if (destination.to === 'nowhere') return;
  deliver(lowering, { js: js.literal(null) }, destination, undefined);
}

export function deliver(
  lowering: Lowering,
  value: Value,
  destination: Destination,
  span: Span | undefined,
): void {
  if (js.endsInJump(lowering.out)) return;
  if (destination.to === 'nowhere') {
    for (const effect of effectsOf(value.js, span)) lowering.out.push(effect);
    return;
  }
  const code = lowering.held(value, destination.isRaw);
  if (destination.to === 'return') return lowering.emit(span, js.returns(code));
  lowering.emit(span, js.statement(js.assign(lowering.variable(destination.binding), code)));
  lowering.noteWrite(destination.binding);
}

function effectsOf(code: Expression, span: Span | undefined): Statement[] {
  if (isSimple(code)) return [];
  if (code.type !== 'ConditionalExpression') return [js.at(span, js.statement(code))];
  const [then, otherwise] = [code.consequent, code.alternate].map((side) =>
    effectsOf(side, undefined),
  );
  return [js.at(span, js.branch(code.test, then, otherwise))];
}

function lowerSteps(lowering: Lowering, { body }: Block, destination: Destination): void {
  if (body.length === 0) deliverNil(lowering, destination);
  for (let index = 0; index < body.length; index++) {
    lowerInto(lowering, body[index], index === body.length - 1 ? destination : NOWHERE);
  }
}

function lowerLabelled(
  lowering: Lowering,
  node: Block,
  label: Label,
  destination: Destination,
): void {
  const [statements, target] = withTarget(
    lowering,
    label,
    destination,
    () => lowering.capture(() => lowerSteps(lowering, node, destination))[0],
  );
  if (target.isNamed) lowering.emit(undefined, js.labelled(target.name, js.block(statements)));
  else for (const statement of statements) lowering.out.push(statement);
}

function lowerIf(lowering: Lowering, node: If, destination: Destination): void {
  const test = lowerValue(lowering, node.test).js;
  const then = statementsOf(lowering, node.then, destination);
  const otherwise = statementsOf(lowering, node.otherwise, destination);
  lowering.emit(node.span, js.branch(test, then, otherwise));
}

function lowerTry(lowering: Lowering, node: Try, destination: Destination): void {
  const { rescue, ensure } = node;
  if (!rescue && !ensure) return lowerInto(lowering, node.body, destination);
  const block = js.block(statementsOf(lowering, node.body, destination));
  let handler: CatchClause | null = null;
  if (rescue) {
    const thrown = new Binding('thrown');
    const error = lowering.callRuntime('caught', js.id(thrown));
    const body = [js.declare('let', [lowering.local(rescue.binding), error])];
    const clause = js.block([...body, ...statementsOf(lowering, rescue.body, destination)]);
    handler = { type: 'CatchClause', param: js.id(thrown), body: clause };
  }
  const finalizer = ensure ? js.block(statementsOf(lowering, ensure)) : null;
  lowering.emit(node.span, { type: 'TryStatement', block, handler, finalizer });
}

function lowerWrite(lowering: Lowering, node: Declare | Assign): void {
  const { binding, value } = node;
  const variable = lowering.analysis.usage.of(binding);
  const flag = flagOf(lowering, binding);
  if (value === undefined) {
    if (variable.isShared || variable.definition || !variable.outlivesLoops) return;
    for (const declared of flag ? [binding, flag] : [binding]) declareEmpty(lowering, declared);
    return;
  }
  if (variable.copyOf && canShare(lowering, binding, variable.copyOf)) {
    lowering.aliases.set(binding, lowering.aliases.get(variable.copyOf) ?? variable.copyOf);
    return;
  }
  const defines = variable.definition === node && !variable.isShared;
  if (defines && value.kind === 'Func' && variable.func)
    return declareFunction(lowering, binding, value);

  const lowered = lowerValue(lowering, value);
  const { span } = node;
  const kind = variable.writes === 1 ? 'const' : 'let';
  const target = defines ? lowering.local(binding, span) : lowering.variable(binding, span);
  if (flag) {
    const [number, isFloat] = splitMixed(lowering, node, lowered);
    const statement = defines
      ? js.declare(kind, [target, number], [lowering.local(flag, span), isFloat])
      : js.statement(js.sequence([js.assign(target, number), js.assign(js.id(flag), isFloat)]));
    lowering.emit(span, statement);
  } else {
    const code = lowering.held(lowered, lowering.isRawVariable(binding));
    if (defines) lowering.emit(span, js.declare(kind, [target, code]));
    else lowering.emit(span, js.statement(js.assign(target, code)));
  }
  lowering.noteWrite(binding);
}

/** In `a[i] += 1`, the copies of `a` and `i` can be the variables themselves. */
function canShare(lowering: Lowering, copy: Binding, original: Binding): boolean {
  const { usage } = lowering.analysis;
  const isSteady = !usage.of(original).isWrittenElsewhere && !usage.of(copy).isCaptured;
  const isAlike =
    lowering.isRawVariable(copy) === lowering.isRawVariable(original) &&
    !flagOf(lowering, original);
  return isSteady && isAlike && !usage.of(copy).isShared && !lowering.isSuspendable();
}

function declareEmpty(lowering: Lowering, binding: Binding): void {
  const declaration = js.declare('let', [lowering.local(binding)]);
  const last = lowering.out.at(-1);
  if (last?.type === 'VariableDeclaration' && !last.declarations[0].init) {
    last.declarations.push(...declaration.declarations);
  } else {
    lowering.emit(undefined, declaration);
  }
}
