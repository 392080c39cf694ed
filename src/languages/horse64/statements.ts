// Horse64's statements, as Core.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { withinLoop } from '../../core/idioms.js';
import { Scope } from '../../core/scope.js';
import type { Expr } from '../../core/tree.js';
import { type Span, textOf } from '../../source/source.js';
import type { Block, Name, Node, Of, Statement } from './ast.js';
import { translateLocalFunction } from './functions.js';
import { translateAwait, translateLater } from './later.js';
import type { Variable } from './meanings.js';
import * as ops from './operators.js';
import { translateDo, translateThrow, translateWith } from './rescues.js';
import type { Translator } from './translator.js';

/** @param prelude Declares what the block is given, and gives the code for that. */
export function translateBlock(translator: Translator, block: Block, prelude?: () => Expr[]): Expr {
  return translator.within(new Scope(translator.scope), () => {
    const body = prelude?.() ?? [];
    translateStatements(translator, block.statements, body);
    translator.frame.skips.leave(body, translator.faults);
    return core.block(block.span, body);
  });
}

/** The same for a block that may not run. */
export function translateBranch(
  translator: Translator,
  block: Block,
  prelude?: () => Expr[],
): Expr {
  return translator.frame.skips.conditionally(() => translateBlock(translator, block, prelude));
}

export function translateStatements(
  translator: Translator,
  statements: readonly Statement[],
  body: Expr[],
): void {
  for (const node of statements) {
    if ('later' in node && node.later) translateLater(translator, node, node.later, body);
    else body.push(translateStatement(translator, node));
  }
  translator.frame.skips.closeLoops(body);
}

export function declareVariable(
  translator: Translator,
  { text, span }: Name,
  traits?: Partial<Variable>,
): Variable {
  // In the REPL a name outlives a statement that failed before it gave the value.
  const mayBeUnset = translator.isOpen;
  const binding = new Binding(text, span);
  return translator.scope.define(text, {
    kind: 'variable',
    binding,
    isConstant: false,
    mayBeUnset,
    ...traits,
  });
}

/** The variable that a name or a path stands for, if it can be assigned. */
export function assignedVariable(translator: Translator, target: Node): Variable | undefined {
  const meaning = translator.resolve(target);
  if (meaning?.kind === 'variable' && !meaning.isConstant) return meaning;
  const what = meaning?.kind === 'variable' ? 'a constant' : 'not a variable';
  if (meaning?.kind !== 'fault')
    translator.refuse(
      'assignment',
      target.span,
      `\`${textOf(target.span)}\` is ${what}, and cannot be assigned`,
    );
  return undefined;
}

function translateStatement(translator: Translator, node: Statement): Expr {
  const { span } = node;
  const { frame } = translator;
  switch (node.kind) {
    case 'expression':
      return translator.value(node.value);
    case 'var':
      return translateVariables(translator, node);
    case 'assign':
      return translateAssignment(translator, node);
    case 'func':
      return translateLocalFunction(translator, node);
    case 'if': {
      const arms = node.arms.map(({ test, body }) => ({
        test: translator.condition(test),
        body: translateBranch(translator, body),
      }));
      return core.firstOf(
        span,
        arms,
        node.otherwise && translateBranch(translator, node.otherwise),
      );
    }
    case 'while': {
      const [label, test] = [new Label(), translator.condition(node.test)];
      return core.loop(span, { label, test, body: inLoop(translator, label, node.body) });
    }
    case 'for': {
      const items = core.apply(node.items.span, ops.itemsOf, [translator.value(node.items)]);
      return translator.within(new Scope(translator.scope), () => {
        const [label, { binding }] = [new Label(), declareVariable(translator, node.name)];
        return core.forEach(span, {
          label,
          binding,
          items,
          body: inLoop(translator, label, node.body),
        });
      });
    }
    case 'jump':
      if (frame.loop)
        return (node.word === 'break' ? core.breakTo : core.continueTo)(span, frame.loop);
      return translator.refuse(
        'misplaced',
        span,
        `\`${node.word}\` must be inside a \`for\` or a \`while\``,
      );
    case 'return': {
      const value = node.value ? translator.value(node.value) : core.nil(span);
      if (frame.exit) return core.block(span, [value, core.breakTo(span, frame.exit)]);
      if (frame.isFunction) return core.returns(span, value);
      return translator.refuse('misplaced', span, '`return` must be inside a function');
    }
    case 'do':
      return translateDo(translator, node);
    case 'with':
      return translateWith(translator, node);
    case 'throw':
      return translateThrow(translator, node);
    case 'await':
      return translateAwait(translator, node);
  }
}

function inLoop(translator: Translator, label: Label, block: Block): Expr {
  return withinLoop(translator.frame, label, () => translateBranch(translator, block));
}

function translateVariables(translator: Translator, node: Of<'var'>): Expr {
  const { span, names, isConstant } = node;
  // The values see the names as they were, so `var a, b = b, a` may shadow both.
  const values = names.map((_, index) =>
    node.values[index] ? translator.value(node.values[index]) : core.nil(span),
  );
  const declarations = names.map((name, index) =>
    core.declare(span, declareVariable(translator, name, { isConstant }).binding, values[index]),
  );
  return core.block(span, declarations);
}

function translateAssignment(translator: Translator, node: Of<'assign'>): Expr {
  const { span, targets, values, operator } = node;
  if (targets.length === 1)
    return assign(translator, span, targets[0], operator, () => translator.value(values[0]));
  return core.withValues(values.map(translator.value), (parts) =>
    core.block(
      span,
      targets.map((target, index) => assign(translator, span, target, operator, parts[index])),
    ),
  );
}

function assign(
  translator: Translator,
  span: Span,
  target: Node,
  operator: string | undefined,
  value: () => Expr,
): Expr {
  type Access = (parts: Expr[]) => Expr;
  const update = (parts: Expr[], get: Access, set: (parts: Expr[], value: Expr) => Expr): Expr => {
    if (operator === undefined) return set(parts, value());
    return core.withValues(parts, (getters) => {
      const again = (): Expr[] => getters.map((getter) => getter());
      return set(again(), core.apply(span, ops.BINARY[operator], [get(again()), value()]));
    });
  };
  if (target.kind === 'index') {
    return update(
      [translator.value(target.object), translator.value(target.key)],
      ([object, key]) => translator.getItem(target.span, object, key),
      ([object, key], item) => translator.setItem(span, object, key, item),
    );
  }
  if (target.kind === 'member' && translator.resolve(target) === undefined) {
    return update(
      [translator.holder(target)],
      ([object]) => translator.getAttribute(object, target.name),
      ([object], item) => core.setField(span, object, target.name.text, item, ops.setAttribute),
    );
  }
  const variable = assignedVariable(translator, target);
  if (variable === undefined) return value();
  return update(
    [],
    () => translator.valueOf(variable, target.span),
    (_, item) => core.assign(span, variable.binding, item),
  );
}
