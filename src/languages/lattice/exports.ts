// What a built module gives JavaScript.
import type { FunctionOutline, Outline } from '../../../runtime/values/outline.js';
import * as core from '../../core/build.js';
import type { Export, Program } from '../../core/tree.js';
import type { Routine, StructDefinition, TypeName } from './ast.js';
import type { Module } from './modules.js';
import type { Survey } from './survey.js';

const OUTLINES = new Map<string, Outline>(
  Object.entries({
    Int: 'int',
    Float: 'float',
    Number: 'number',
    String: 'string',
    Bool: 'bool',
    Nil: 'nil',
    Array: { list: 'any' },
    Map: { table: 'any' },
  } as const),
);

export class Interface {
  /** The structs that JavaScript may pass as plain objects. */
  readonly structs = new Set<StructDefinition>();

  constructor(private readonly survey: Survey) {}

  of(module: Module): Pick<Program, 'exports' | 'outlines'> {
    const exports = module.exports().flatMap((variable): Export[] => {
      const { name, span, binding, routine } = variable;
      const isPublic = module.files[0].script.exported.size > 0 || !name.startsWith('_');
      if (!isPublic || name === 'main' || variable.module || variable.builtin) return [];
      if (routine)
        return [{ name, value: core.read(span, binding), outline: this.signature(routine) }];
      return variable.isConstant ? [{ name, value: core.read(span, binding, core.nil(span)) }] : [];
    });
    const outlines: [string, Outline][] = [];
    for (const { name, fields } of this.structs) {
      outlines.push([
        name,
        { name, fields: fields.map((field) => [field.name, this.outline(field.content)]) },
      ]);
    }
    return { exports, outlines: outlines.length > 0 ? Object.fromEntries(outlines) : undefined };
  }

  private signature({ params, rest, result }: Routine): FunctionOutline {
    return {
      params: params.map(({ name, type, default: value }) => ({
        name: name.text,
        type: this.outline(type),
        ...(value && { isOptional: true }),
      })),
      ...(rest && { rest: 'any' }),
      result: this.outline(result),
    };
  }

  private outline(type: TypeName | undefined): Outline {
    if (type?.item) return { list: this.outline(type.item) };
    const struct = this.survey.structs.get(type?.name ?? '')?.at(-1);
    if (struct === undefined) return OUTLINES.get(type?.name ?? '') ?? 'any';
    this.structs.add(struct);
    return { named: struct.name };
  }
}
