// A class becomes a shape, a function for each method, and a function that makes its objects.
import { IS_TYPE } from '../../../runtime/languages/lp/values.js';
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { annotatedValue, initialValue } from './assignments.js';
import { contains, hasCall, isName, type Node, type Of, type Routine } from './ast.js';
import type { Statement } from './ast.js';
import { type Class, type Field, isStatic, type Method } from './class-layout.js';
import { tuple } from './containers.js';
import { convert, scalarOf } from './conversions.js';
import { type Definition, saveDefaults, translateFunction, translateRoutine } from './functions.js';
import { assignName } from './names.js';
import { callSpread } from './operators.js';
import type { Translator } from './translator.js';

/** The special methods that only look at their own object, so that inference can follow them. */
const READING_HOOKS = /^__(str|repr|len|bool)__$/;

export function translateClass(translator: Translator, node: Of<'class'>): Definition {
  const { span, name } = node;
  const self = translator.classes.of(node, translator.scope) as Class;
  const { shape } = self;
  const [functions, installs, defaults]: Expr[][] = [[], [], []];
  checkBody(translator, node);
  for (const [key, method] of self.methods) {
    if (method.owner !== self) continue;
    const { routine } = method.node;
    defaults.push(...saveDefaults(translator, routine));
    // The constructor has a copy of `__init__`, which is needed apart only if it is named.
    if (key === '__init__' && !translator.isOpen && !translator.survey.attributes.has(key))
      continue;
    functions.push(
      core.assign(span, method.binding, translateFunction(translator, method.node, self)),
    );
    const isHook = READING_HOOKS.test(key);
    if (key !== '__init__')
      installs.push(core.setMethod(span, { shape, name: key, value: methodValue(method), isHook }));
    if (!isHook && key !== '__init__' && /^__\w+__$/.test(key))
      installs.push(core.shapeValue(span, shape));
  }
  functions.push(assignName(translator, name, span, constructorOf(translator, self)));
  return { functions, installs, defaults };
}

function checkBody({ context }: Translator, { body }: Of<'class'>): void {
  for (const member of body) {
    const isInert =
      member.kind === 'expression'
        ? member.value.kind === 'constant'
        : member.kind === 'jump' && member.word === 'pass';
    const isField = member.kind === 'assign' && member.targets.every(({ kind }) => kind === 'name');
    if (!isInert && !isField && member.kind !== 'def')
      context.faults.error('misplaced', member.span, 'A class body holds only fields and methods');
  }
}

/** A static method is called through an object too, and then does not get it. */
function methodValue({ node, binding }: Method): Expr {
  const { span, routine } = node;
  if (!isStatic(node)) return core.read(span, binding);
  const [self, args] = [new Binding('self'), new Binding('args')];
  const operands = [core.read(span, binding), core.read(span, args), core.list(span, [])];
  return core.func(routine.span, {
    name: node.name.text,
    params: [{ binding: self }],
    rest: args,
    body: core.apply(span, callSpread, operands),
  });
}

/** The first value of a field, in the scope of the class that declares it. */
export function fieldValue(
  translator: Translator,
  span: Span,
  { owner, declaration, annotation }: Field,
): Expr {
  if (declaration === undefined) return core.literal(span, undefined);
  const { value } = declaration;
  return translator.within(owner.scope, () =>
    value
      ? convert(annotatedValue(translator, value, annotation), scalarOf(annotation))
      : initialValue(translator, declaration.span, annotation),
  );
}

/** An object whose fields have their first values, but for those that are `given`. */
export function newObject(
  translator: Translator,
  span: Span,
  self: Class,
  given: ReadonlyMap<string, () => Expr> = new Map(),
): Expr {
  const values = [...self.fields].map(
    ([name, field]) => given.get(name)?.() ?? fieldValue(translator, span, field),
  );
  return core.create(span, self.shape, values);
}

function constructorOf(translator: Translator, self: Class): Expr {
  const { span, name } = self.node;
  const init = self.methods.get('__init__');
  const receiver = init?.node.routine.params[0]?.name;
  const common = { name: name.text, data: IS_TYPE };
  const argsOf = (args: () => Expr): [string, () => Expr][] =>
    self.isException ? [['args', () => core.apply(span, tuple, [args()])]] : [];
  if (init === undefined || receiver === undefined) {
    if (init)
      translator.context.faults.error(
        'arguments',
        init.node.span,
        '`__init__` needs a parameter for `self`',
      );
    const rest = self.isException ? new Binding('args') : undefined;
    const body = newObject(
      translator,
      span,
      self,
      new Map(rest && argsOf(() => core.read(span, rest))),
    );
    return core.func(name.span, { ...common, params: [], rest, body });
  }

  const routine: Routine = { ...init.node.routine, params: init.node.routine.params.slice(1) };
  const build = (): Expr => {
    const { scope } = translator;
    const variable = (scope.self = Object.assign(scope.define(receiver), {
      isParameter: true,
      receiverOf: init.owner,
    }));
    const done = new Label('init');
    let isLeftEarly = false;
    scope.leave = (at, value) => {
      isLeftEarly = true;
      return core.block(at, [value, core.breakTo(at, done)]);
    };
    const leading = leadingStores(self, receiver.text, routine.body);
    const values = leading.map(([field, value]) => {
      const { annotation } = self.fields.get(field) as Field;
      return convert(annotatedValue(translator, value, annotation), scalarOf(annotation));
    });
    const passed = (): Expr =>
      core.list(
        span,
        routine.params.map((param) => translator.value({ kind: 'name', ...param.name })),
      );
    const object = core.withValues(values, (getters) =>
      newObject(
        translator,
        span,
        self,
        new Map([
          ...argsOf(passed),
          ...leading.map(([field], at) => [field, getters[at]] as const),
        ]),
      ),
    );
    const rest = translator.body(span, routine.body.slice(leading.length));
    return core.block(span, [
      core.declare(span, variable.binding, object),
      core.block(span, [rest], isLeftEarly ? done : undefined),
      core.read(span, variable.binding),
    ]);
  };
  const parts = translator.within(init.owner.scope, () =>
    translateRoutine(translator, routine, init.owner, build),
  );
  return core.func(routine.span, { ...common, ...parts });
}

/**
 * The `self.x = …` statements that `__init__` starts with, as far as they do not use `self`. They
 * fill the object as it is made, so that those fields are never absent and floats stay raw.
 */
function leadingStores(
  self: Class,
  receiver: string,
  body: readonly Statement[],
): [string, Node][] {
  const stores: [string, Node][] = [];
  for (const node of body) {
    const [target] = node.kind === 'assign' && node.targets.length === 1 ? node.targets : [];
    if (
      node.kind !== 'assign' ||
      !node.value ||
      target?.kind !== 'attribute' ||
      !isName(target.object, receiver)
    )
      break;
    // The class body's own value is dropped, so it must have no effect.
    const first = self.fields.get(target.name.text)?.declaration?.value;
    if (mentions(node.value, [receiver, 'super']) || hasCall(first)) break;
    stores.push([target.name.text, node.value]);
  }
  return stores;
}

const mentions = (part: Node, names: readonly string[]): boolean =>
  contains(part, (node) => node.kind === 'name' && names.includes(node.text));
