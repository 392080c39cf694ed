// Turns written types, and the declarations of types, into types.
import { INSTANCE } from '../../core/types.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import { textOf } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Field, Of, Routine, TypeSyntax } from './ast.js';
import type { Module, TypeSymbol } from './module.js';
import { type Definition, describe, hole, INVALID, PRIMITIVES, type Variant } from './types.js';
import type { Signature, Type, Types } from './types.js';

export type TypeArguments = ReadonlyMap<string, Type>;

export const NO_TYPE_ARGUMENTS: TypeArguments = new Map();

const CONTAINERS = new Map<string, readonly ['array' | 'list' | 'map', number]>([
  ['array', ['array', 1]],
  ['List', ['list', 1]],
  ['HashMap', ['map', 2]],
]);

/** Reads types as they are meant in one module, and inside one generic function or type. */
export class TypeReader {
  constructor(
    private readonly module: Module,
    private readonly faults: Diagnostics,
    private readonly variables: TypeArguments = NO_TYPE_ARGUMENTS,
  ) {}

  read(syntax: TypeSyntax): Type {
    switch (syntax.kind) {
      case 'tuple':
        return { kind: 'tuple', parts: this.all(syntax.items) };
      case 'function':
        return { kind: 'function', parts: this.all([...syntax.params, syntax.result]) };
      case 'open':
        return unnamedStruct(this.fields(syntax.fields), true);
      case 'named': {
        const args = this.all(syntax.args);
        return (
          this.variables.get(syntax.name) ?? PRIMITIVES.get(syntax.name) ?? this.named(syntax, args)
        );
      }
    }
  }

  signature({ params, result }: Routine): Signature {
    return { params: params.map(({ type }) => this.read(type)), result: this.read(result) };
  }

  fields(fields: readonly Field[]): Map<string, Type> {
    return new Map(fields.map(({ name, type }) => [name.text, this.read(type)]));
  }

  private all(items: readonly TypeSyntax[]): Types {
    return items.map((item) => this.read(item));
  }

  private named({ name, qualifier, span }: TypeSyntax & { kind: 'named' }, args: Types): Type {
    const { module, faults } = this;
    // Arguments that are left out are inferred.
    const parts = (arity: number): Types => {
      if (args.length === arity) return args;
      const message = `\`${name}\` takes ${arity} type argument(s), but has ${args.length}`;
      if (args.length > 0) faults.error('type-arguments', span, message);
      return Array.from({ length: arity }, hole);
    };
    const home = (qualifier !== undefined && module.qualifier(qualifier)) || module;
    const symbol = home.find('types', name);
    const container = CONTAINERS.get(name);
    if (container && (symbol === undefined || args.length > 0)) {
      return { kind: container[0], parts: parts(container[1]) };
    }
    if (symbol?.kind === 'plain') return symbol.type;
    if (symbol) return { ...symbol, parts: parts(symbol.definition.arity) };
    const known = [...PRIMITIVES.keys(), ...CONTAINERS.keys(), ...module.names('types')];
    faults.error('unknown-type', span, `There is no type \`${name}\``, didYouMean(name, known));
    return INVALID;
  }
}

/** A name of one capital letter that names no type makes a function generic. */
export function typeVariablesOf({ params, result }: Routine, module: Module): string[] {
  const found: string[] = [];
  for (const { type } of params) findTypeVariables(type, module, found);
  findTypeVariables(result, module, found);
  return found;
}

function findTypeVariables(syntax: TypeSyntax, module: Module, found: string[]): void {
  if (
    syntax.kind === 'named' &&
    /^[A-Z]$/.test(syntax.name) &&
    !module.find('types', syntax.name)
  ) {
    if (!found.includes(syntax.name)) found.push(syntax.name);
  } else {
    for (const part of typesInside(syntax)) findTypeVariables(part, module, found);
  }
}

function typesInside(syntax: TypeSyntax): readonly TypeSyntax[] {
  if (syntax.kind === 'named') return syntax.args;
  if (syntax.kind === 'function') return [...syntax.params, syntax.result];
  return syntax.kind === 'tuple' ? syntax.items : syntax.fields.map(({ type }) => type);
}

export function defineType(
  node: Of<'struct' | 'union' | 'enum' | 'opaque'>,
  module: Module,
  faults: Diagnostics,
): TypeSymbol {
  const name = node.name.text;
  if (node.kind === 'opaque') return { kind: 'plain', type: { kind: 'opaque', name } };
  if (node.kind === 'enum') {
    refuseRepeats(node.members, faults);
    const members = new Map(node.members.map((member) => [member.name.text, member.value]));
    return { kind: 'plain', type: { kind: 'int', enumeration: { name, members } } };
  }
  const written = node.kind === 'union' ? node.variants : [node];
  refuseRepeats(written, faults);
  const taken = written.flatMap(({ fields }) => fields.map((field) => field.name.text));
  let tag = node.kind === 'union' ? 'variant' : undefined;
  while (tag !== undefined && taken.includes(tag)) tag += '_';

  const variants = written.map(({ name: { text }, fields }): Variant => {
    refuseRepeats(fields, faults);
    const slots = [...(tag ? [tag] : []), ...fields.map((field) => field.name.text)];
    const read = (args: Types): Map<string, Type> => {
      const variables = new Map(node.params.map((param, index) => [param.text, args[index]]));
      return new TypeReader(module, faults, variables).fields(fields);
    };
    let known: Map<string, Type> | undefined;
    return {
      name: text,
      shape: { name: tag ? `${name}.${text}` : name, kind: INSTANCE, fields: slots },
      // Fields are read late, since they may name types that are declared further on.
      fields: (args) => (args.length > 0 ? read(args) : (known ??= read(args))),
    };
  });
  const layout = written.map((variant) => [
    variant.name.text,
    variant.fields.map((field) => field.name.text + textOf(field.type.span).replace(/\s/g, '')),
  ]);
  const identity = JSON.stringify([name, layout]);
  return { kind: 'data', definition: { name, arity: node.params.length, variants, tag, identity } };
}

/** The type of `{ x: 1 }` where no struct is called for, or of `{ x: int | rest }`. */
export function unnamedStruct(fields: ReadonlyMap<string, Type>, isOpen: boolean): Type {
  const written = [...fields].map(([field, type]) => `${field}: ${describe(type)}`).join(', ');
  const name = `{ ${written}${isOpen ? ' | _' : ''} }`;
  const shape = { name: 'record', kind: INSTANCE, fields: [...fields.keys()] };
  const variants = [{ name, shape, fields: () => fields }];
  const definition: Definition = { name, arity: 0, variants, isOpen, identity: name };
  return { kind: 'data', definition, parts: [] };
}

export function refuseRepeats(entries: readonly Pick<Field, 'name'>[], faults: Diagnostics): void {
  const seen = new Set<string>();
  for (const { name } of entries) {
    if (seen.has(name.text)) faults.error('duplicate', name, `\`${name.text}\` appears twice`);
    seen.add(name.text);
  }
}
