// `=`, `op=`, declarations and `del`.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { type Annotation, hasCall, type Node, type Of } from './ast.js';
import * as containers from './containers.js';
import { convert, itemOf, scalarNamed, scalarOf, toSize } from './conversions.js';
import { translateComprehension } from './loops.js';
import { annotationOf, readMember, writeMember } from './members.js';
import { assignName, readName } from './names.js';
import * as ops from './operators.js';
import { assignedBy } from './scopes.js';
import type { Translator } from './translator.js';

export function translateAssignment(translator: Translator, node: Of<'assign'>): Expr {
  const { span, targets, value } = node;
  const [target] = targets;
  checkConstants(translator, node);
  const variable = target.kind === 'name' ? translator.scope.find(target.text) : undefined;
  // A function's annotation does not retype the module's variable for other code.
  const isOwn = variable?.scope === translator.scope;
  if (isOwn && node.annotation) variable.annotation = node.annotation;
  const annotation = node.annotation ?? annotationOf(translator, target);
  // A string that is only declared is None, not the text of None.
  if (value === undefined && variable)
    return core.assign(span, variable.binding, initialValue(translator, span, annotation));
  if (value === undefined)
    return store(translator, span, target, initialValue(translator, span, annotation));
  const isPlain = ({ kind }: Node): boolean => kind !== 'starred';
  if (
    targets.length === 1 &&
    target.kind === 'collection' &&
    value.kind === 'collection' &&
    value.form !== 'set'
  ) {
    // `a, b = b, a` needs no tuple.
    const isMatched =
      target.items.length === value.items.length &&
      [...target.items, ...value.items].every(isPlain);
    if (isMatched)
      return storeEach(translator, span, target.items, value.items.map(translator.value));
  }
  const stored = convert(
    annotatedValue(translator, value, annotation),
    isOwn ? undefined : scalarOf(node.annotation),
  );
  if (targets.length > 1) {
    return core.withValue(stored, 'value', (get) =>
      core.block(
        span,
        targets.map((each) => store(translator, span, each, get())),
      ),
    );
  }
  // The value comes first, which shows in `xs[len(xs) - 1] = xs.pop()`.
  const isRaced = target.kind !== 'name' && hasCall(target) && hasCall(value);
  return isRaced
    ? storeEach(translator, span, [target], [stored])
    : store(translator, span, target, stored);
}

export function storeEach(
  translator: Translator,
  span: Span,
  targets: readonly Node[],
  values: readonly Expr[],
): Expr {
  return core.withValues(values, (getters) =>
    core.block(
      span,
      targets.map((target, at) => store(translator, span, target, getters[at]())),
    ),
  );
}

export function store(translator: Translator, span: Span, target: Node, value: Expr): Expr {
  switch (target.kind) {
    case 'name':
      return assignName(translator, target, span, value);
    case 'attribute':
      return writeMember(translator, span, target, () => translator.value(target.object), value);
    case 'index':
      return storeItem(
        translator,
        span,
        target,
        translator.value(target.target),
        translator.value(target.key),
        value,
      );
    case 'slice':
      return core.apply(span, containers.setSlice, [...translator.sliceOperands(target), value]);
    case 'collection': {
      const star = target.items.findIndex(({ kind }) => kind === 'starred');
      const counts = [target.items.length, ...(star < 0 ? [] : [star])].map((count) =>
        core.literal(span, count),
      );
      return core.withValue(
        core.apply(span, containers.unpack, [value, ...counts]),
        'parts',
        (parts) => {
          const values = target.items.map((_, at) =>
            core.apply(span, containers.part, [parts(), core.literal(span, at)]),
          );
          return storeEach(translator, span, target.items, values);
        },
      );
    }
    default:
      if (target.kind === 'starred') return store(translator, span, target.value, value);
      translator.context.faults.error('syntax', target.span, 'This cannot be assigned to');
      return value;
  }
}

function storeItem(
  translator: Translator,
  span: Span,
  place: Of<'index'>,
  object: Expr,
  key: Expr,
  value: Expr,
): Expr {
  return core.setItem(
    span,
    object,
    key,
    convert(value, scalarOf(annotationOf(translator, place))),
    containers.setIndex,
  );
}

export function translateUpdate(translator: Translator, node: Of<'update'>): Expr {
  const { span, target, operator } = node;
  const combine = (old: Expr): Expr =>
    core.apply(span, ops.UPDATES[operator], [old, translator.value(node.value)]);
  checkConstants(translator, node);
  if (target.kind === 'name')
    return assignName(translator, target, span, combine(readName(translator, target)));
  if (target.kind === 'attribute') {
    const update = (object: () => Expr): Expr =>
      writeMember(
        translator,
        span,
        target,
        object,
        combine(readMember(translator, target, object)),
      );
    if (target.object.kind === 'name') return update(() => translator.value(target.object));
    return core.withValue(translator.value(target.object), 'object', update);
  }
  if (target.kind !== 'index')
    return store(translator, span, target, combine(translator.value(target)));
  return core.withValues([target.target, target.key].map(translator.value), ([object, key]) =>
    storeItem(
      translator,
      span,
      target,
      object(),
      key(),
      combine(core.getItem(target.span, object(), key(), containers.index)),
    ),
  );
}

export function translateDeletion(translator: Translator, target: Node): Expr {
  const { span } = target;
  if (target.kind === 'index')
    return core.apply(
      span,
      containers.deleteIndex,
      [target.target, target.key].map(translator.value),
    );
  return target.kind === 'slice'
    ? core.apply(span, containers.deleteSlice, translator.sliceOperands(target))
    : store(translator, span, target, core.nil(span));
}

/** What a declaration with no value starts as. */
export function initialValue(
  translator: Translator,
  span: Span,
  annotation: Annotation | undefined,
): Expr {
  const type = scalarNamed(annotation?.name ?? '');
  const zero = type === 'str' ? core.nil(span) : convert(core.nil(span), type);
  if (!annotation?.dimensions.length) return zero;
  const sizes = annotation.dimensions.map((size) =>
    size ? core.apply(size.span, toSize, [translator.value(size)]) : core.literal(span, 0),
  );
  return core.apply(span, containers.filledArray, [zero, ...sizes]);
}

/** A value for a place with this annotation. The items of an array that is written out convert. */
export function annotatedValue(
  translator: Translator,
  node: Node,
  annotation: Annotation | undefined,
): Expr {
  const inner = itemOf(annotation);
  if (inner === undefined) return translator.value(node);
  const item = (each: Node): Expr =>
    convert(annotatedValue(translator, each, inner), scalarOf(inner));
  if (node.kind === 'comprehension') return translateComprehension(translator, node, item);
  if (node.kind === 'binary' && node.operator === '*') {
    return core.apply(node.span, ops.BINARY['*'], [
      annotatedValue(translator, node.left, annotation),
      translator.value(node.right),
    ]);
  }
  const isList =
    node.kind === 'collection' &&
    node.form === 'list' &&
    node.items.every(({ kind }) => kind !== 'starred');
  return isList ? core.list(node.span, node.items.map(item)) : translator.value(node);
}

function checkConstants({ scope, context }: Translator, node: Of<'assign' | 'update'>): void {
  for (const { text, span } of assignedBy(node)) {
    const declaration = scope.find(text)?.constant;
    if (declaration && declaration !== node) {
      context.faults.error(
        'constant',
        span,
        `\`${text}\` is a constant, and cannot be assigned again`,
      );
    }
  }
}
