// Translates resolved syntax to Core.
//
// Containers are values, kept apart by copy on write. Reading a variable or a part of one only
// *shows* a value. Whatever then keeps it marks it as shared, unless the variable is done with it.
import * as core from '../../core/build.js';
import { isNotNil, not } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import { FUNCTION, OTHER } from '../../core/types.js';
import type { Context } from '../../program/front-end.js';
import type { Span } from '../../source/source.js';
import type { Node, Of } from './ast.js';
import { translateCall, translateScoped } from './calls.js';
import * as control from './control.js';
import { Frame, translateRoutine } from './functions.js';
import { translateImport } from './imports.js';
import { builtinNamed, readsDeeply, valueRow } from './library.js';
import { translateMethod } from './method-calls.js';
import type { File } from './modules.js';
import * as ops from './operators.js';
import { isMoved, parentOf, preferred } from './paths.js';
import { translateLet, translateMatch } from './patterns.js';
import { translateAnneal, translateDuring, translateRetag } from './phases.js';
import { readVariable, translateAssignment, translateStep } from './places.js';
import { rt } from './runtime-names.js';
import { Shapes, translateStruct } from './shapes.js';
import { held, keepShown } from './sharing.js';
import type { Survey } from './survey.js';
import type { Carrier } from './tags.js';
import type { Variable } from './variables.js';

/** What becomes of a value. One that is `returned` is also kept, and has its type checked. */
export type Use = 'discarded' | 'kept' | 'returned';

export class Translator {
  readonly shapes: Shapes;
  frame = new Frame();
  /** The file that the program starts with. */
  entry: File | undefined;

  constructor(
    readonly context: Context,
    readonly survey: Survey,
  ) {
    this.shapes = new Shapes(survey);
  }

  kept(node: Node): Expr {
    return this.translate(node, 'kept');
  }

  discarded(node: Node): Expr {
    return this.translate(node, 'discarded');
  }

  translate(node: Node, use: Use): Expr {
    const { span } = node;
    switch (node.kind) {
      case 'block':
        return this.statements(span, node.body, use);
      case 'if': {
        const arms = node.arms.map(({ test, body }) => ({
          test: this.test(test),
          body: this.translate(body, use),
        }));
        const otherwise = node.otherwise
          ? this.translate(node.otherwise, use)
          : use === 'returned'
            ? this.finish(core.nil(span), use)
            : undefined;
        return core.firstOf(span, arms, otherwise);
      }
      case 'match':
        return translateMatch(this, node, use);
      case 'try':
        return control.translateTry(this, node, use);
      case 'scope':
        return control.translateScope(this, node, use);
      case 'select':
        return control.translateSelect(this, node, use);
      case 'jump':
        return control.translateJump(this, node);
      case 'return': {
        const value = node.value
          ? this.translate(node.value, 'returned')
          : this.finish(this.unit(span), 'returned');
        return this.frame.leave(span, value);
      }
    }
    const action = this.action(node);
    if (action)
      return use === 'discarded'
        ? action
        : core.block(span, [action, this.finish(this.unit(span), use)]);
    if (use === 'discarded') return this.value(node);
    if (preferred(node) !== node)
      return this.finish(this.coalescing(node as Of<'binary'>, true), use);
    return this.finish(this.isShown(node) ? keepShown(this, node) : this.value(node), use);
  }

  finish(value: Expr, use: Use): Expr {
    return use === 'returned' ? this.frame.checkResult(value) : value;
  }

  /** A value that may only be looked at, before anything else runs. */
  value(node: Node): Expr {
    const value = this.evaluate(node);
    return this.survey.tags.unboxes(node) ? core.apply(node.span, ops.bare, [value]) : value;
  }

  /** Fits a value from one carrier to another, which by default holds no boxes. */
  passed(value: Expr, from: Carrier, to: Carrier = {}): Expr {
    return from.tagging && !to.tagging ? core.apply(value.span, ops.bare, [value]) : value;
  }

  /** The same for a value from a container, a channel or a caller that is not known. */
  fromPool(value: Expr, to?: Carrier): Expr {
    return this.passed(value, this.survey.tags.pool, to);
  }

  bareVariable(span: Span, variable: Variable): Expr {
    return this.passed(readVariable(span, variable), variable);
  }

  private evaluate(node: Node): Expr {
    const { span } = node;
    switch (node.kind) {
      case 'literal':
        return node.isFloat
          ? core.float(span, node.value as number)
          : core.literal(span, node.value);
      case 'template':
        return core.template(
          span,
          node.parts.map((part) => this.shown(part)),
        );
      case 'name':
        return this.name(node);
      case 'array':
        return this.array(node);
      case 'tuple':
        return core.create(
          span,
          this.shapes.tuple(node.items.length),
          node.items.map((item) => this.kept(item)),
        );
      case 'struct':
        return translateStruct(this, node);
      case 'scoped':
        return translateScoped(this, node);
      case 'closure':
        return translateRoutine(this, node.routine);
      case 'unary':
        if (node.operator === '!') return core.apply(span, not, [this.test(node.value)]);
        if (node.operator === '~')
          return core.apply(span, ops.complement, [this.value(node.value)]);
        return core.negated(span, this.value(node.value), ops.negate);
      case 'binary':
        return this.binary(node);
      case 'range':
        return core.apply(span, ops.reading('newRange', OTHER), [
          this.bound(node.from),
          this.bound(node.to),
        ]);
      case 'field':
      case 'index':
        return translateStep(this, node);
      case 'method':
        return translateMethod(this, node);
      case 'call':
        return translateCall(this, node);
      case 'unwrap':
        return control.translateUnwrap(this, node);
      case 'retag':
        return translateRetag(this, node);
      case 'anneal':
        return translateAnneal(this, node);
      default:
        return this.kept(node);
    }
  }

  test(node: Node): Expr {
    if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||')) {
      return (node.operator === '&&' ? core.and : core.or)(
        node.span,
        this.test(node.left),
        this.test(node.right),
      );
    }
    return core.apply(node.span, ops.truthy, [this.value(node)]);
  }

  /** @param last Gives the block's value, if its last statement does not. */
  statements(span: Span, nodes: readonly Node[], use: Use, last?: () => Expr): Expr {
    const body: Expr[] = [];
    for (const [at, node] of nodes.entries()) {
      if (node.kind !== 'defer') {
        body.push(this.translate(node, at === nodes.length - 1 ? use : 'discarded'));
        continue;
      }
      const ensure = this.discarded(node.body);
      const rest = this.statements(span, nodes.slice(at + 1), use, last);
      return core.block(span, [...body, core.attempt(node.span, rest, { ensure })]);
    }
    if (last) body.push(last());
    else if (nodes.length === 0 && use !== 'discarded')
      body.push(this.finish(this.unit(span), use));
    return body.length === 1 ? body[0] : core.block(span, body);
  }

  /** Whether `node` gives a value that something else still holds. */
  isShown(node: Node): boolean {
    if (node.kind === 'retag' || node.kind === 'anneal') {
      return node.target.kind === 'name' && this.isShown(node.target);
    }
    if (preferred(node) !== node) return this.isShown(preferred(node));
    if (node.kind !== 'name') return parentOf(node) !== undefined;
    return node.mention !== undefined && !node.mention.variable.routine && !isMoved(node);
  }

  /** Whether keeping the value of `node` costs its holder nothing: it is new, or handed on. */
  isGiven(node: Node): boolean {
    return !this.isShown(node) || isMoved(preferred(node));
  }

  needsLoan(node: Node): boolean {
    return this.isShown(node) && this.survey.isDisturbed(node);
  }

  isWatched(variable: Variable): boolean {
    return this.survey.watched.has(variable.name) || (this.survey.isOpen && variable.isGlobal);
  }

  /** A refusal names a variable, unless a closure has captured it. */
  nameInRefusals(variable: Variable | undefined): string | null {
    return variable && (variable.isGlobal || variable.owner === this.frame.routine)
      ? variable.name
      : null;
  }

  inFrame(frame: Frame, translate: (frame: Frame) => Expr): Expr {
    const outer = this.frame;
    this.frame = frame;
    const translated = translate(frame);
    this.frame = outer;
    return translated;
  }

  bound(node: Node): Expr {
    return core.apply(node.span, ops.bound, [this.value(node)]);
  }

  unit(span: Span): Expr {
    return core.runtimeValue(span, rt('unit'), OTHER);
  }

  builtinValue(span: Span, name: string | undefined): Expr | undefined {
    const builtin = name === undefined ? undefined : builtinNamed(name, this.survey.isOpen);
    if (name === undefined || builtin === undefined) return undefined;
    const value = core.apply(span, valueRow(builtin));
    const takesBoxes = /^(phase_of|clone|identity)$/.test(name);
    if (takesBoxes || !this.survey.tags.pool.tagging) return value;
    return core.apply(span, ops.opaque('unboxing', FUNCTION), [
      value,
      core.literal(span, readsDeeply(name)),
    ]);
  }

  /** Code that can only fail. That is an error of the run, which `koine check` warns of. */
  failure(span: Span, message: string, hint?: string): Expr {
    this.context.faults.warning('will-fail', span, `This will fail: ${message}`, hint);
    return core.apply(span, ops.fail, [core.literal(span, message)]);
  }

  /** The statements, whose value is Unit. */
  private action(node: Node): Expr | undefined {
    switch (node.kind) {
      case 'let':
        return translateLet(this, node);
      case 'assign':
        return translateAssignment(this, node);
      case 'for':
        return control.translateFor(this, node);
      case 'while':
        return control.translateWhile(this, node);
      case 'during':
        return translateDuring(this, node);
      case 'import':
        return translateImport(this, node);
      default:
        return undefined;
    }
  }

  private name({ span, text, mention, hint }: Of<'name'>): Expr {
    const builtin = this.builtinValue(span, mention ? mention.variable.builtin : text);
    if (builtin) return builtin;
    if (mention) return readVariable(span, mention.variable);
    const message = `undefined variable '${text}'${hint ? ` (did you mean '${hint}'?)` : ''}`;
    return core.apply(span, ops.fail, [core.literal(span, message)]);
  }

  private shown(node: Node): Expr {
    const value = this.value(node);
    const isText = value.kind === 'Literal' && typeof value.value === 'string';
    return isText ? value : core.apply(node.span, ops.display, [value]);
  }

  private array({ span, items }: Of<'array'>): Expr {
    if (!items.some(({ kind }) => kind === 'spread'))
      return core.list(
        span,
        items.map((item) => this.kept(item)),
      );
    const pieces = items.map((item) =>
      item.kind === 'spread' ? this.kept(item.value) : core.list(item.span, [this.kept(item)]),
    );
    return core.apply(span, ops.concatenate, pieces);
  }

  private coalescing({ span, left, right }: Of<'binary'>, isKept: boolean): Expr {
    const first = isKept ? this.kept(left) : this.value(left);
    return core.or(span, first, this.kept(right), left.tagging ? ops.isPresent : isNotNil);
  }

  private binary(node: Of<'binary'>): Expr {
    const { span, operator, left, right } = node;
    if (operator === '&&') return core.and(span, this.kept(left), this.kept(right), ops.truthy);
    if (operator === '||') return core.or(span, this.kept(left), this.kept(right), ops.truthy);
    if (operator === '??') return this.coalescing(node, false);
    const operands = [held(this, left), this.value(right)];
    const isHooked = (operator === '==' || operator === '!=') && this.survey.uses('hooks');
    if (!isHooked) return core.apply(span, ops.BINARY[operator], operands);
    const isEqual = core.apply(span, ops.hookedEqual, operands);
    return operator === '==' ? isEqual : core.apply(span, not, [isEqual]);
  }
}
