// Items and fields, and assignment to them and to variables.
import * as core from '../../core/build.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import type { Expr } from '../../core/tree.js';
import type { Of } from './ast.js';
import { assignName, readName } from './names.js';
import * as ops from './operators.js';
import type { Translator } from './translator.js';

type Item = Of<'field' | 'index'>;

export function translateItem(translator: Translator, node: Item): Expr {
  const { span, target } = node;
  if (node.kind === 'field' && target.kind === 'name' && !translator.scope.find(target.text)) {
    const module = translator.scope.findImport(({ name }) => name === target.text);
    if (module) return module.get(span, node.name);
  }
  return core.getItem(span, translator.value(target), keyOf(translator, node), readerOf(node));
}

export function translateAssignment(translator: Translator, node: Of<'assign'>): Expr {
  const { span, target, operator } = node;
  const newValue = (old: () => Expr): Expr =>
    operator
      ? core.apply(span, ops.BINARY[operator], [old(), translator.value(node.value)])
      : translator.value(node.value);
  if (target.kind === 'name') {
    const old = (): Expr => translator.unchecked(() => readName(translator, target));
    return assignName(translator, target, span, newValue(old));
  }

  const store = (container: Expr, key: Expr, value: Expr): Expr => {
    const code = core.setItem(span, container, key, value, ops.setItem);
    return code.kind === 'SetField' ? code : translator.disturbing(code);
  };
  const before = translator.disturbances;
  const [container, key] = [translator.value(target.target), keyOf(translator, target)];
  if (operator) {
    return core.withValues([container, key], ([getContainer, getKey]) => {
      const old = (): Expr => core.getItem(target.span, getContainer(), getKey(), readerOf(target));
      return store(getContainer(), getKey(), newValue(old));
    });
  }
  // The container is evaluated last, which for a variable only a call could tell.
  const value = translator.value(node.value);
  if (container.kind === 'Read' && translator.disturbances === before) {
    return store(container, key, value);
  }
  return core.withValues([key, value], ([getKey, get]) => store(container, getKey(), get()));
}

export function keyOf(translator: Translator, node: Item): Expr {
  return node.kind === 'index' ? translator.value(node.key) : translator.text(node.span, node.name);
}

function readerOf(node: Item): Intrinsic {
  if (node.kind === 'index') return ops.getItem;
  return node.isSafe ? ops.fieldOrNull : ops.getField;
}
