// `object.name`: reading it, writing it, and who may.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Annotation, Node, Of } from './ast.js';
import type { Class } from './class-layout.js';
import { fieldValue } from './classes.js';
import { attribute, setAttribute } from './containers.js';
import { convert, fieldConversion, itemOf, scalarOf } from './conversions.js';
import { METHOD_NAMES } from './methods.js';
import { definitionOf } from './scopes.js';
import type { Translator } from './translator.js';

/** What the program's text says of the type of a variable, a field, an item or a result. */
export function annotationOf(translator: Translator, node: Node): Annotation | undefined {
  if (node.kind === 'name') return translator.scope.find(node.text)?.annotation;
  if (node.kind === 'index') return itemOf(annotationOf(translator, node.target));
  if (node.kind === 'attribute')
    return classOf(translator, node.object)?.fields.get(node.name.text)?.annotation;
  const definition =
    node.kind === 'call' && node.callee.kind === 'name'
      ? definitionOf(translator.scope.find(node.callee.text))
      : undefined;
  return definition?.kind === 'def' ? definition.routine.result : undefined;
}

/** The class of a value, where the text tells. The value may be of a subclass. */
function classOf(translator: Translator, node: Node): Class | undefined {
  const { scope, classes } = translator;
  const made = (value: Node | undefined): Class | undefined =>
    value?.kind === 'call' ? classes.named(scope, value.callee) : undefined;
  const variable = node.kind === 'name' ? scope.find(node.text) : undefined;
  const known =
    variable?.receiverOf ??
    made(node) ??
    classes.named(scope, annotationOf(translator, node)?.name ?? '');
  if (known || variable?.writes.length !== 1 || variable.isParameter) return known;
  const [write] = variable.writes;
  return write.kind === 'assign' && write.targets[0].kind === 'name'
    ? made(write.value)
    : undefined;
}

export function checkAccess(translator: Translator, { object, name }: Of<'attribute'>): void {
  if (!translator.survey.restricted.has(name.text)) return;
  const known = translator.classes.named(translator.scope, object) ?? classOf(translator, object);
  const member = known?.fields.get(name.text) ?? known?.methods.get(name.text);
  if (member?.access === undefined) return;
  const user = translator.scope.owner;
  if (member.access === 'private' ? user === member.owner : user?.derivesFrom(member.owner)) return;
  const owner = member.owner.node.name.text;
  const hint = `Only the methods of \`${owner}\`${member.access === 'private' ? '' : ' and its subclasses'} can use it.`;
  translator.context.faults.error(
    'access',
    name.span,
    `\`${name.text}\` is ${member.access}`,
    hint,
  );
}

export function readMember(
  translator: Translator,
  node: Of<'attribute'>,
  object: () => Expr,
): Expr {
  const { span, name } = node;
  checkAccess(translator, node);
  const named = translator.classes.named(translator.scope, node.object);
  if (named === undefined || name.text === '__name__') {
    return core.getField(
      span,
      object(),
      name.text,
      attribute(METHOD_NAMES.has(name.text) || name.text === '__class__'),
    );
  }
  const method = named.methods.get(name.text);
  const field = named.fields.get(name.text);
  if (method) return core.read(span, method.binding);
  if (field?.declaration) {
    const binding = staticOf(field.owner, name.text);
    const first = core.block(span, [
      core.assign(span, binding, fieldValue(translator, span, field)),
      core.read(span, binding),
    ]);
    return core.read(span, binding, first);
  }
  const hint = didYouMean(name.text, [...named.methods.keys(), ...named.fields.keys()]);
  translator.context.faults.error(
    'unknown-name',
    name.span,
    `The class \`${named.node.name.text}\` has no \`${name.text}\``,
    hint,
  );
  return core.nil(span);
}

export function writeMember(
  translator: Translator,
  span: Span,
  node: Of<'attribute'>,
  object: () => Expr,
  value: Expr,
): Expr {
  const name = node.name.text;
  checkAccess(translator, node);
  const field = translator.classes.named(translator.scope, node.object)?.fields.get(name);
  if (field)
    return core.assign(
      span,
      staticOf(field.owner, name),
      convert(value, scalarOf(field.annotation)),
    );
  const store = (target: Expr, stored: Expr): Expr =>
    core.setField(span, target, name, stored, setAttribute);
  const types = translator.classes.conversionsOf(name);
  if (types.every((type) => type === undefined)) return store(object(), value);
  const isSelf =
    node.object.kind === 'name' &&
    translator.scope.find(node.object.text)?.receiverOf?.fields.has(name);
  if (isSelf && types.length === 1) return store(object(), convert(value, types[0]));
  return core.withValue(object(), 'object', (get) =>
    store(
      get(),
      core.apply(span, fieldConversion(types), [get(), core.literal(span, name), value]),
    ),
  );
}

function staticOf(owner: Class, name: string): Binding {
  if (!owner.statics.has(name))
    owner.statics.set(name, owner.scope.hide(new Binding(`${owner.node.name.text}_${name}`)));
  return owner.statics.get(name) as Binding;
}
