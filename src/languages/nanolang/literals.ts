// Arrays, tuples, structs and variants, as they are written out.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import { didYouMean } from '../../source/suggest.js';
import type { Of } from './ast.js';
import { convert, widened } from './conversions.js';
import { refuseRepeats, unnamedStruct } from './definitions.js';
import type { Module } from './module.js';
import { invalid, type Translator, trusted, type Typed } from './translator.js';
import { arrayOf, type DataType, type Definition, describe, fieldsOf, fits } from './types.js';
import { hole, INVALID, partsOf, type Type } from './types.js';

type Literal = Of<'record'>;

export function translateArray(translator: Translator, node: Of<'array'>, hint?: Type): Typed {
  const [item = hole()] = partsOf(hint, 'array') ?? [];
  const items = node.items.map((value) => translator.check(value, item, 'Each item'));
  return { expr: core.list(node.span, items), type: arrayOf(item) };
}

export function translateTuple(translator: Translator, node: Of<'tuple'>, hint?: Type): Typed {
  const wanted = partsOf(hint, 'tuple');
  const parts = wanted?.length === node.items.length ? wanted : node.items.map(hole);
  const items = node.items.map((item, at) => translator.check(item, parts[at], `Item ${at}`));
  return { expr: core.list(node.span, items), type: { kind: 'tuple', parts } };
}

/** @param union The union whose variant the literal names, where the caller knows it. */
export function translateRecord(
  translator: Translator,
  node: Literal,
  hint: Type | undefined,
  union?: Definition,
): Typed {
  refuseRepeats(node.fields, translator.place.faults);
  const base = node.base && translator.expression(node.base, hint);
  if (base && fieldsOf(base.type) === undefined) {
    if (base.type === INVALID) return base;
    const message = `Only a struct can be copied, but this is ${describe(base.type)}`;
    return translator.fail('type-mismatch', base.expr.span, message);
  }
  if (node.path.length === 0) {
    const type = [hint, base?.type].find((one) => one && isClosedStruct(one));
    const isExtended =
      type !== hint && node.fields.some(({ name }) => !type || !fieldsOf(type)?.has(name.text));
    if (type?.kind === 'data' && !isExtended) return fill(translator, node, type, base);
    return translateUnnamed(translator, node, base);
  }
  const type = typeNamed(translator, node, hint, union);
  if (type === undefined) return invalid(node.span);
  return { ...fill(translator, node, type, base), type: { ...type, variant: undefined } };
}

function isClosedStruct(type: Type): boolean {
  return type.kind === 'data' && !type.definition.tag && !type.definition.isOpen;
}

/** The path is `Struct` or `Union.Variant`, after any aliases. */
function typeNamed(
  translator: Translator,
  { path, args }: Literal,
  hint: Type | undefined,
  union: Definition | undefined,
): DataType | undefined {
  const last = path[path.length - 1];
  let home: Module = translator.place.module;
  let definition = union;
  for (const name of path) {
    const symbol = home.find('types', name.text);
    const alias = name === last ? undefined : home.qualifier(name.text);
    if (definition?.tag) break;
    if (symbol?.kind === 'data' && (name === last || symbol.definition.tag))
      definition = symbol.definition;
    else if (alias) home = alias;
    else {
      const message = `There is no struct or union \`${name.text}\``;
      translator.fail('unknown-type', name, message, didYouMean(name.text, home.names('types')));
      return undefined;
    }
  }
  const { variants, tag, arity, name } = definition as Definition;
  const variant = tag ? variants.find((one) => one.name === last.text) : variants[0];
  if (variant === undefined) {
    const near = didYouMean(
      last.text,
      variants.map((one) => one.name),
    );
    translator.fail('unknown-variant', last, `${name} has no variant \`${last.text}\``, near);
    return undefined;
  }
  const parts = Array.from({ length: arity }, (_, at) =>
    args[at] ? translator.type(args[at]) : hole(),
  );
  const type: DataType = { kind: 'data', definition: definition as Definition, parts, variant };
  if (hint?.kind === 'data') fits(type, hint);
  return type;
}

function fill(translator: Translator, node: Literal, type: DataType, base?: Typed): Typed {
  const fields = fieldsOf(type) ?? new Map<string, Type>();
  const given = new Map<string, Expr>();
  for (const { name, value } of node.fields) {
    const wanted = fields.get(name.text);
    if (wanted === undefined) {
      const message = `${describe(type)} has no field \`${name.text}\``;
      return translator.fail('unknown-field', name, message, didYouMean(name.text, fields.keys()));
    }
    const typed = widened(translator.expression(value, wanted), wanted);
    given.set(
      name.text,
      convert(translator, typed, wanted, value.span, `The field \`${name.text}\``),
    );
  }
  const inherited = base && fieldsOf(base.type);
  const missing = [...fields].filter(([name, wanted]) => {
    const copied = inherited?.get(name);
    return !given.has(name) && !(copied && fits(copied, wanted));
  });
  if (missing.length === 0) return { expr: create(node, type, given, base), type };
  const names = missing.map(([name]) => `\`${name}\``).join(', ');
  return translator.fail('missing-field', node.span, `This ${describe(type)} lacks ${names}`);
}

/** With no type to follow, it is the struct that has just these fields, or else one of its own. */
function translateUnnamed(translator: Translator, node: Literal, base?: Typed): Typed {
  const { module } = translator.place;
  const names = node.fields.map(({ name }) => name.text);
  for (const symbol of base
    ? []
    : module.names('types').map((name) => module.find('types', name))) {
    if (symbol?.kind !== 'data' || symbol.definition.tag || symbol.definition.arity > 0) continue;
    const { fields } = symbol.definition.variants[0].shape;
    const isAlike = fields.length === names.length && fields.every((name) => names.includes(name));
    if (isAlike) return fill(translator, node, { ...symbol, parts: [] });
  }
  const fields = new Map(base && fieldsOf(base.type));
  const given = new Map<string, Expr>();
  for (const { name, value } of node.fields) {
    const { expr, type } = translator.expression(value);
    fields.set(name.text, type);
    given.set(name.text, expr);
  }
  const type = unnamedStruct(fields, false) as DataType;
  return { expr: create(node, type, given, base), type };
}

/** The values are evaluated as they are written, whatever the order of the slots. */
function create({ span }: Literal, type: DataType, given: Map<string, Expr>, base?: Typed): Expr {
  const { definition, variant = definition.variants[0] } = type;
  const fields = [...variant.fields(type.parts)];
  const tag = definition.tag ? [core.literal(span, variant.name)] : [];
  const [names, values] = [[...given.keys()], [...given.values()]];
  if (base === undefined && fields.every(([name], index) => name === names[index])) {
    return core.create(span, variant.shape, [...tag, ...values]);
  }
  return core.withValues([base?.expr ?? core.nil(span), ...values], ([original, ...getters]) => {
    const slots = fields.map(([name, field]) =>
      given.has(name)
        ? getters[names.indexOf(name)]()
        : trusted(core.getField(span, original(), name), field).expr,
    );
    return core.create(span, variant.shape, [...tag, ...slots]);
  });
}
