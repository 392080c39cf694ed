// What a built module offers: its `pub` functions and types, what it re-exports, and its constants.
import type { Outline } from '../../../runtime/values/outline.js';
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Export, Program } from '../../core/tree.js';
import { INSTANCE } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import type { Token } from '../../syntax/token.js';
import { functionValue } from './calls.js';
import { typeVariablesOf } from './definitions.js';
import type { Module, TypeSymbol } from './module.js';
import { Outlines } from './outlines.js';
import type { Translator } from './translator.js';
import { type Definition, FOREIGN, functionOf, type Variant } from './types.js';

export function exportsOf(
  translator: Translator,
  entry: Module,
): Pick<Program, 'exports' | 'outlines'> {
  const exporter = new Exporter(translator);
  exporter.addModule(entry);
  const { exports, outlines } = exporter;
  return { exports: [...exports.values()], outlines: { ...outlines.named } };
}

class Exporter {
  readonly exports = new Map<string, Export>();
  readonly outlines = new Outlines();

  constructor(private readonly translator: Translator) {}

  addModule(module: Module): void {
    const { items } = module;
    const isLibrary = items.some((item) => 'isPublic' in item && item.isPublic);
    for (const reexported of module.reexports) this.addModule(reexported);
    for (const item of items) {
      if (item.kind === 'reexport') this.add(module, item.alias);
      else if (item.kind === 'let' && !item.isMutable && isLibrary) this.add(module, item.name);
      else if ('isPublic' in item && 'name' in item && item.isPublic && item.name.text !== 'main')
        this.add(module, item.name);
    }
  }

  private add(module: Module, name: Token): void {
    const { translator, outlines } = this;
    const { text } = name;
    const [routine, global, type] = [
      module.own.functions.find(text),
      module.own.globals.find(text),
      module.own.types.find(text),
    ];
    const variable = global?.kind === 'let' && translator.linkage.variableOf(global);
    if (type) this.addType(name, type);
    else if (routine) {
      const declared = routine.kind === 'function' ? routine.node.routine : undefined;
      // A generic function has no one type to check JavaScript's arguments against.
      if (declared && typeVariablesOf(declared, module).length > 0) return;
      const value = functionValue(translator, routine, name);
      const names = declared?.params.map((param) => param.name.text);
      const outline =
        value.type.kind === 'function' ? outlines.ofFunction(value.type, names) : 'any';
      this.exports.set(text, { name: text, value: value.expr, outline });
    } else if (variable) {
      const value = translator.linkage.read(name, variable);
      this.exports.set(text, { name: text, value, outline: outlines.of(variable.type) });
    }
  }

  /** A struct is a function that makes one, a union an object of such, and an enum an object. */
  private addType(span: Token, symbol: TypeSymbol): void {
    const name = span.text;
    let members: Export[];
    if (symbol.kind === 'data') {
      const { definition } = symbol;
      members = definition.variants.map((variant) => this.maker(span, definition, variant));
      if (!definition.tag) return void this.exports.set(name, { ...members[0], name });
    } else if (symbol.type.kind === 'int' && symbol.type.enumeration) {
      members = [...symbol.type.enumeration.members].map(([member, value]) => ({
        name: member,
        value: core.literal(span, value),
        outline: 'int',
      }));
    } else return;
    const shape = { name, kind: INSTANCE, fields: members.map((member) => member.name) };
    const value = core.create(
      span,
      shape,
      members.map((member) => member.value ?? core.nil(span)),
    );
    const fields = members.map((member): [string, Outline] => [
      member.name,
      member.outline ?? 'any',
    ]);
    this.exports.set(name, { name, value, outline: { fields } });
  }

  private maker(span: Span, definition: Definition, variant: Variant): Export {
    const parts = Array.from({ length: definition.arity }, () => FOREIGN);
    const fields = variant.fields(parts);
    const params = [...fields.keys()].map((field) => ({ binding: new Binding(field) }));
    const tag = definition.tag ? [core.literal(span, variant.name)] : [];
    const body = core.create(span, variant.shape, [
      ...tag,
      ...params.map(({ binding }) => core.read(span, binding)),
    ]);
    const type = functionOf({
      params: [...fields.values()],
      result: { kind: 'data', definition, parts },
    });
    return {
      name: variant.name,
      value: core.func(span, { name: variant.name, params, body }),
      outline: this.outlines.ofFunction(type, [...fields.keys()]),
    };
  }
}
