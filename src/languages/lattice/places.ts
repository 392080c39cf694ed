// Reading and writing variables and the paths from them. A write copies whatever on its path is
// marked as shared, and then works in place.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import { isNil } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Node, Of } from './ast.js';
import { moduleMember } from './imports.js';
import * as ops from './operators.js';
import { isPath, variableOf } from './paths.js';
import { afterChange } from './phases.js';
import type { Translator } from './translator.js';
import type { Variable } from './variables.js';

export type Getter = () => Expr;
type Step = Of<'field' | 'index'>;

/** What a write does to the value at the end of its path. */
interface Write {
  readonly span: Span;
  /** For the refusal: a method's name, `[]` or `.`. */
  readonly action: string;
  /** Evaluated after the path's keys. They may read the path's value as it is then. */
  readonly operands: (current: Getter) => Expr[];
  readonly perform: (target: Getter, operands: Getter[]) => Expr;
  /** Whether the first operand names the member that is written. */
  readonly isKeyed: boolean;
}

export function readVariable(span: Span, variable: Variable, binding = variable.binding): Expr {
  const mayBeUnset = variable.isGlobal && variable.routine === undefined;
  const message = core.literal(span, `undefined variable '${variable.name}'`);
  return core.read(span, binding, mayBeUnset ? core.apply(span, ops.fail, [message]) : undefined);
}

export function translateStep(translator: Translator, node: Step): Expr {
  if (node.kind === 'field' && node.member)
    return moduleMember(translator, node.span, node.member, node.name);
  const read = (object: Expr): Expr => {
    if (node.kind === 'field' || node.key.kind !== 'range')
      return getStep(node, object, keyOf(translator, node));
    const bounds = [node.key.from, node.key.to].map((bound) => translator.bound(bound));
    return core.apply(node.span, ops.slice, [object, ...bounds]);
  };
  return unlessNil(node, translator.value(node.object), read);
}

/** `object?.…` is nil for a nil object. */
export function unlessNil(
  node: Of<'field' | 'index' | 'method'>,
  object: Expr,
  use: (object: Expr) => Expr,
): Expr {
  const { span } = node;
  if (!node.isOptional) return use(object);
  const unboxed = (value: Expr): Expr =>
    node.object.tagging ? core.apply(span, ops.bare, [value]) : value;
  return core.withValue(object, 'object', (get) =>
    core.branch(span, core.apply(span, isNil, [unboxed(get())]), core.nil(span), use(get())),
  );
}

export function translateAssignment(translator: Translator, node: Of<'assign'>): Expr {
  const { span, target, operator } = node;
  const valueFrom = (current: Getter): Expr =>
    operator
      ? core.apply(span, ops.BINARY[operator], [current(), translator.value(node.value)])
      : translator.kept(node.value);
  if (target.kind === 'field' || target.kind === 'index')
    return assignStep(translator, target, span, (current) =>
      valueFrom(() => translator.fromPool(current())),
    );
  const variable = variableOf(target);
  if (variable === undefined) return translator.value(target);
  const value = valueFrom(() => translator.bareVariable(target.span, variable));
  return core.block(span, [
    core.assign(span, variable.binding, value),
    ...afterChange(translator, span, variable),
  ]);
}

function assignStep(
  translator: Translator,
  step: Step,
  span: Span,
  valueFrom: (current: Getter) => Expr,
): Expr {
  const isFixed =
    step.kind === 'field' &&
    (translator.survey.fixedFields.has(step.name) || /^\d/.test(step.name));
  return along(translator, step.object, (through) =>
    core.withValue(keyOf(translator, step), 'key', (key) =>
      through({
        span,
        action: actionOf(step),
        isKeyed: true,
        operands: (current) => [key(), valueFrom(() => getStep(step, current(), key()))],
        perform: (target, [, value]) => {
          const check = isFixed
            ? [core.apply(span, ops.reading('checkField'), [target(), key()])]
            : [];
          return core.block(span, [...check, putStep(step, target(), key(), value())]);
        },
      }),
    ),
  );
}

export function writeThrough(translator: Translator, path: Node, write: Write): Expr {
  return along(translator, path, (through) => through(write));
}

/** Evaluates the keys of a path. `use` may then evaluate more before it writes. */
function along(
  translator: Translator,
  path: Node,
  use: (through: (write: Write) => Expr) => Expr,
): Expr {
  const steps: Step[] = [];
  let root = path;
  if (isPath(path))
    for (; root.kind === 'field' || root.kind === 'index'; root = root.object) steps.unshift(root);
  const variable = variableOf(root);
  // Anything but a variable is changed as a temporary.
  const binding = variable?.binding ?? new Binding('temporary');
  const start = variable ? [] : [core.declare(root.span, binding, translator.kept(root))];
  const readRoot = (): Expr =>
    variable ? readVariable(root.span, variable) : core.read(root.span, binding);
  const written = core.withValues(
    steps.map((step) => keyOf(translator, step)),
    (keys) => {
      const current = (): Expr =>
        steps.reduce((object, step, at) => getStep(step, object, keys[at]()), readRoot());
      return use((write) =>
        core.withValues(write.operands(current), (operands) => {
          const body = ownPath(
            write,
            { binding, read: readRoot, name: translator.nameInRefusals(variable) },
            steps,
            [...keys, ...(write.isKeyed ? operands : [])],
            translator.survey.uses('refs') ? ops.indexToChange : ops.index,
            (target) => write.perform(target, operands),
          );
          const notes =
            variable && isAssignment(write) ? afterChange(translator, write.span, variable) : [];
          if (notes.length === 0) return body;
          return core.withValue(body, 'result', (result) =>
            core.block(write.span, [...notes, result()]),
          );
        }),
      );
    },
  );
  return start.length === 0 ? written : core.block(path.span, [...start, written]);
}

interface Root {
  readonly binding: Binding;
  readonly read: Getter;
  readonly name: string | null;
}

/** Makes each value on a path its holder's own, from the root down, and gives the last to `finish`. */
function ownPath(
  write: Write,
  root: Root,
  steps: readonly Step[],
  keys: readonly Getter[],
  index: Intrinsic,
  finish: (target: Getter) => Expr,
): Expr {
  const { span } = write;
  const body: Expr[] = [];
  let holder = root.binding;
  const own = (binding: Binding, value: Expr, at: number, putBack: Expr[]): void => {
    // On the way to a method, it is for the receiver to refuse.
    const action =
      at === steps.length ? write.action : isAssignment(write) ? actionOf(steps[at]) : '';
    const details = [
      keys[at]?.() ?? core.nil(span),
      core.literal(span, action),
      core.literal(span, at === 0 ? root.name : null),
    ];
    const copy = core.assign(
      span,
      binding,
      core.apply(span, ops.writable, [core.read(span, binding), ...details]),
    );
    body.push(
      core.branch(
        span,
        core.apply(span, ops.isMarked, [value]),
        core.block(span, [copy, ...putBack]),
      ),
    );
  };
  own(holder, root.read(), 0, []);
  for (const [at, step] of steps.entries()) {
    const part = new Binding('part');
    body.push(core.declare(span, part, getStep(step, core.read(span, holder), keys[at](), index)));
    own(part, core.read(span, part), at + 1, [
      putStep(step, core.read(span, holder), keys[at](), core.read(span, part)),
    ]);
    holder = part;
  }
  return core.block(span, [...body, finish(() => core.read(span, holder))]);
}

const isAssignment = ({ action }: Write): boolean => /^\W/.test(action);
const actionOf = (step: Step): string => (step.kind === 'field' ? '.' : '[]');

function keyOf(translator: Translator, step: Step): Expr {
  return step.kind === 'field' ? core.literal(step.span, step.name) : translator.value(step.key);
}

function getStep(step: Step, object: Expr, key: Expr, index: Intrinsic = ops.index): Expr {
  if (step.kind === 'index') return core.apply(step.span, index, [object, key]);
  return getField(step.span, object, step.name);
}

export function getField(span: Span, object: Expr, name: string): Expr {
  return core.getField(
    span,
    object,
    name,
    name === 'tag' || name === 'payload' ? ops.enumField : ops.field,
  );
}

function putStep(step: Step, object: Expr, key: Expr, value: Expr): Expr {
  if (step.kind === 'index') return core.apply(step.span, ops.setIndex, [object, key, value]);
  return core.setField(step.span, object, step.name, value, ops.setField);
}
