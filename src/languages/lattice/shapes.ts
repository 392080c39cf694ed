// Structs, enums and tuples, which all become shapes.
import type { Layout } from '../../../runtime/languages/lattice/values.js';
import * as core from '../../core/build.js';
import type { Data, Expr, Shape } from '../../core/tree.js';
import { INSTANCE } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Of, StructDefinition, TypeName } from './ast.js';
import { applyPhase } from './phases.js';
import type { Survey } from './survey.js';
import type { Translator } from './translator.js';

/** Types are told apart by name, but structs of one name in two files each have their own methods. */
export class Shapes {
  private readonly known = new Map<string, Shape>();

  constructor(private readonly survey: Survey) {}

  /** What holds the methods that a file gives to a struct or an enum. */
  base(name: string, { source }: Span): Shape {
    const shared = this.intern(name, name, []);
    const namesakes = this.survey.isOpen ? [] : (this.survey.structs.get(name) ?? []);
    const isOwn = namesakes.length > 1 && namesakes.some(({ span }) => span.source === source);
    return isOwn ? this.intern(`${name} in ${source.path}`, name, [], undefined, shared) : shared;
  }

  /** A struct prints its fields in the order of the literal that made it, so each order is a shape. */
  struct(
    { name, span, fields: declared }: StructDefinition,
    fields = declared.map((f) => f.name),
  ): Shape {
    const fixed = declared.filter(({ content }) => content.phase === 'crystal').map((f) => f.name);
    const base = this.base(name, span);
    return this.intern(
      `${name} {${fields.join()}} ${base.base ? span.source.path : ''}`,
      name,
      fields,
      { type: 'Struct', fixed },
      base,
    );
  }

  /** Its slots have names of their own, which keeps the payloads of variants apart for inference. */
  variant(owner: string, variant: string, size: number): Shape {
    const fields = Array.from({ length: size }, (_, index) => `${variant}${index}`);
    return this.intern(
      `${owner}::${variant}/${size}`,
      owner,
      fields,
      { type: 'Enum', variant },
      this.intern(owner, owner, []),
    );
  }

  tuple(size: number): Shape {
    return this.intern(
      `(${size})`,
      'Tuple',
      Array.from({ length: size }, (_, at) => `${at}`),
      { type: 'Tuple' },
    );
  }

  private intern(
    key: string,
    name: string,
    fields: string[],
    layout?: Layout,
    base?: Shape,
  ): Shape {
    const shape = this.known.get(key) ?? {
      name,
      kind: INSTANCE,
      fields,
      base,
      isCopied: layout?.type === 'Struct',
      data: layout as Data,
    };
    this.known.set(key, shape);
    return shape;
  }
}

/** Of several definitions, the last in the file that uses one, or else the last of all. */
export function nearest<Definition>(
  definitions: readonly Definition[],
  spanOf: (definition: Definition) => Span,
  use: Span,
): Definition | undefined {
  return (
    definitions.findLast((definition) => spanOf(definition).source === use.source) ??
    definitions.at(-1)
  );
}

export function translateStruct(
  translator: Translator,
  { span, name, fields }: Of<'struct'>,
): Expr {
  const { structs } = translator.survey;
  const given = fields.map((field) => field.name);
  const fits = (struct: StructDefinition): boolean =>
    struct.fields.length === given.length &&
    struct.fields.every((field) => given.includes(field.name));
  // A file that is required later may define it.
  const mayCome =
    translator.survey.isOpen && translator.context.purpose !== 'repl' && !structs.has(name);
  const definition = mayCome
    ? { name, span, fields: fields.map((field) => ({ ...field, content: {} as TypeName })) }
    : nearest(structs.get(name)?.filter(fits) ?? [], (struct) => struct.span, span);
  if (definition === undefined) {
    const wanted = structs
      .get(name)
      ?.at(-1)
      ?.fields.map((field) => field.name);
    if (!wanted)
      return translator.failure(span, `unknown struct '${name}'`, didYouMean(name, structs.keys()));
    const stranger = given.find((field) => !wanted.includes(field));
    const problem =
      wanted.length === given.length && stranger
        ? `has no field '${stranger}'`
        : 'field count mismatch';
    return translator.failure(
      span,
      `struct '${name}' ${problem}`,
      `Its fields are: ${wanted.join(', ')}.`,
    );
  }
  const values = fields.map(({ name: field, content }) => {
    const phase = definition.fields.find((declared) => declared.name === field)?.content.phase;
    return applyPhase(
      translator,
      translator.kept(content),
      phase === 'crystal' ? phase : undefined,
      translator.survey.tags.pool,
    );
  });
  return core.create(span, translator.shapes.struct(definition, given), values);
}

/** The shape of `owner::name` with a payload of this size. It reports one that does not exist. */
export function variantShape(
  translator: Translator,
  span: Span,
  owner: string,
  name: string,
  size?: number,
): Shape {
  const definitions = translator.survey.enums.get(owner) ?? [];
  const sizes = definitions.flatMap(({ variants }) => variants.get(name) ?? []);
  const { faults } = translator.context;
  if (sizes.length === 0) {
    const variants = definitions.flatMap((definition) => [...definition.variants.keys()]);
    const message =
      definitions.length > 0
        ? `\`${owner}\` has no variant \`${name}\``
        : `There is no enum \`${owner}\``;
    faults.error('unknown-variant', span, message, didYouMean(name, variants));
  } else if (size !== undefined && !sizes.includes(size)) {
    faults.error(
      'unknown-variant',
      span,
      `The payload of \`${owner}::${name}\` has ${sizes[0]} values, not ${size}`,
    );
  }
  return translator.shapes.variant(owner, name, size ?? sizes.at(-1) ?? 0);
}
