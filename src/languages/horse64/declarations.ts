// Gathers the top-level names of a program and applies its extensions, before any code is read.
import { Binding } from '../../core/binding.js';
import type { Shape } from '../../core/tree.js';
import { INSTANCE } from '../../core/types.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import { textOf } from '../../source/source.js';
import type * as ast from './ast.js';
import type { Definition, Enum, Initialised, Meaning, Names } from './meanings.js';
import type { UserType, Variable } from './meanings.js';
import { isErrorType, lineageOf, methodOf, parametersOf } from './meanings.js';
import type { Unit } from './modules.js';
import { resolveAs } from './names.js';

export interface Global extends Initialised {
  readonly variable: Variable;
}

/** What some units add to a program. */
export interface Additions {
  readonly globals: Global[];
  readonly definitions: Set<Definition>;
}

export class Declarations {
  readonly types: UserType[] = [];
  /** Every name that the program uses or declares as an attribute. */
  readonly attributes = new Set(['msg']);
  /** The names of the attributes that some type declares, and of the methods. */
  readonly fieldNames = new Set<string>();
  readonly methodNames = new Set<string>();
  private added: Additions = { globals: [], definitions: new Set() };
  private changes: (() => void)[] = [];

  /** @param isOpen Whether names may be declared again, as in the REPL. */
  constructor(
    private readonly faults: Diagnostics,
    private readonly isOpen: boolean,
  ) {}

  collect(units: readonly Unit[]): Additions {
    this.added = { globals: [], definitions: new Set() };
    const steps = [this.declare, this.attach, this.extend];
    for (const step of steps) {
      for (const { module, file } of units) {
        for (const node of file.declarations) step(node, module.scope);
      }
    }
    for (const { file } of units) for (const name of file.attributes) this.attributes.add(name);
    for (const type of this.types) lineageOf(type).forEach(this.settle);
    return this.added;
  }

  /** Gives a function that takes back what is collected from now on. */
  checkpoint(): () => void {
    const count = this.types.length;
    this.changes = [];
    return () => {
      this.types.length = count;
      for (const undo of this.changes.reverse()) undo();
    };
  }

  /** The first step: names. */
  private readonly declare = (node: ast.Declaration, scope: Names): void => {
    if (node.kind === 'import') return;
    if (node.kind === 'var') {
      for (const global of initialised(node, scope)) {
        const { text, span } = global.name;
        const { isConstant } = node;
        const binding = new Binding(text, span);
        const variable: Variable = { kind: 'variable', binding, isConstant, mayBeUnset: true };
        this.define(scope, global.name, variable);
        this.added.globals.push({ ...global, variable });
      }
    } else if (node.isExtension) {
      return;
    } else if (node.kind === 'func') {
      if (node.owner) return;
      this.define(
        scope,
        node.name,
        this.definition(node, scope, scope.entries.get(node.name.text)),
      );
    } else if (node.kind === 'enum') {
      const name = node.name as ast.Name;
      const declared: Enum = { kind: 'enum', name: name.text, scope, entries: [] };
      this.define(scope, name, declared);
      this.addEntries(declared, node, scope);
    } else {
      const { text: name, span } = node.name as ast.Name;
      const attributes = node.attributes.flatMap((variables) => initialised(variables, scope));
      const shape: Shape = { name, kind: INSTANCE, fields: [] };
      const maker = new Binding(`new${name}`);
      const type: UserType = {
        kind: 'type',
        name,
        span,
        maker,
        attributes,
        methods: new Map(),
        shape,
      };
      this.define(scope, node.name as ast.Name, type);
      this.types.push(type);
    }
  };

  /** The second step: bases and methods, which may name any module's types. */
  private readonly attach = (node: ast.Declaration, scope: Names): void => {
    const { faults } = this;
    if (node.kind === 'type' && node.base) {
      const type = this.typeAt(node.name, scope);
      const base = resolveAs(['type', 'error'], 'a type', node.base, scope, faults);
      if (type && base?.kind === 'type' && lineageOf(base).includes(type))
        faults.error('base-cycle', node.base.span, `\`${type.name}\` would be its own base`);
      else if (type) this.change(type, { base });
    } else if (node.kind === 'func' && node.owner && !node.isExtension) {
      const owner = this.typeAt(node.owner, scope);
      const old = owner?.methods.get(node.name.text);
      if (old) this.noteRepeat(node.name);
      if (owner) this.addMethod(owner, node.name.text, this.definition(node, scope, old, owner));
    }
  };

  /** The last step. */
  private readonly extend = (node: ast.Declaration, scope: Names): void => {
    if (node.kind === 'import' || node.kind === 'var' || !node.isExtension) return;
    if (node.kind === 'func') return this.extendFunction(node, scope);
    if (node.kind === 'enum') {
      const extended = resolveAs(['enum'], 'an enum', node.name, scope, this.faults);
      return extended && this.addEntries(extended, node, scope);
    }
    const type = this.typeAt(node.name, scope);
    const more = node.attributes.flatMap((variables) => initialised(variables, scope));
    if (type) this.change(type, { attributes: [...type.attributes, ...more] });
  };

  private extendFunction(node: ast.FunctionDeclaration, scope: Names): void {
    const { faults } = this;
    const { owner: path, name, routine } = node;
    const holder =
      path && resolveAs(['type', 'namespace'], 'a type or a module', path, scope, faults);
    const owner = holder?.kind === 'type' ? holder : undefined;
    const whole: ast.Node = path
      ? { kind: 'member', span: name.span, object: path, name }
      : { kind: 'name', ...name };
    const target = owner
      ? methodOf(owner, name.text)
      : resolveAs(['function'], 'a function of the program', whole, scope, faults);
    if (owner && !target)
      faults.error('extension', name.span, `\`${owner.name}\` has no method \`${name.text}\``);
    if (target === undefined) return;

    const known = new Set(target.params.map((param) => param.name.text));
    const more = parametersOf(routine, scope).filter((param) => !known.has(param.name.text));
    for (const param of more.filter(({ value }) => !value))
      faults.error('extension', param.name.span, 'A parameter that is added needs a default');
    const params = [...target.params, ...more];
    if (owner && target.owner !== owner) {
      // An inherited method is extended for this type alone.
      const own = this.definition(node, scope, undefined, owner);
      return this.addMethod(owner, name.text, this.change(own, { params, previous: target }));
    }
    const previous = { ...target, binding: new Binding(`${target.binding.name}Original`) };
    this.added.definitions
      .add(previous)
      .add(this.change(target, { routine, scope, params, previous }));
  }

  /** One that is declared again keeps its binding, so that earlier callers reach the new one. */
  private definition(
    { name, routine }: ast.FunctionDeclaration,
    scope: Names,
    old: Meaning | undefined,
    owner?: UserType,
  ): Definition {
    const parts = { routine, scope, params: parametersOf(routine, scope), previous: undefined };
    const title = owner ? `${owner.name}.${name.text}` : name.text;
    const binding = new Binding(title.replace('.', '_'), name.span);
    const definition: Definition =
      old?.kind === 'function'
        ? this.change(old, parts)
        : { kind: 'function', name: title, binding, owner, ...parts };
    this.added.definitions.add(definition);
    return definition;
  }

  private addMethod(owner: UserType, name: string, method: Definition): void {
    this.change(owner, { methods: new Map(owner.methods).set(name, method) });
    this.methodNames.add(name);
  }

  /** Entries count on from the last explicit value, and skip the numbers that are taken. */
  private addEntries(target: Enum, node: ast.EnumDeclaration, scope: Names): void {
    const taken = new Set(target.entries.map(([, value]) => value));
    for (const { name, value } of node.entries) {
      if (value === undefined) continue;
      if (taken.has(value))
        this.faults.error('enum', name.span, `\`${target.name}\` has two entries for ${value}`);
      taken.add(value);
    }
    let next = 1;
    const entries = node.entries.map(({ name, value: explicit }) => {
      while (taken.has(next) && Number.isSafeInteger(next)) next++;
      const value = explicit ?? next;
      taken.add(value);
      next = value + 1;
      for (const holder of new Set([scope, target.scope]))
        this.define(holder, name, { kind: 'constant', value });
      return [name.text, value] as const;
    });
    this.change(target, { entries: [...target.entries, ...entries] });
  }

  /** Gives a type the shape that its attributes call for. Its bases must be settled. */
  private readonly settle = (type: UserType): void => {
    const own = lineageOf(type).flatMap(({ attributes }) =>
      attributes.map(({ name }) => name.text),
    );
    const fields = [...new Set(isErrorType(type) ? ['msg', ...own] : own)];
    const base = type.base?.kind === 'type' ? type.base.shape : type.base?.name;
    if (base === type.shape.base && fields.join() === type.shape.fields.join()) return;
    this.change(type, { shape: { ...type.shape, fields, base } });
    for (const field of fields) this.fieldNames.add(field);
  };

  private typeAt(node: ast.Node, scope: Names): UserType | undefined {
    return resolveAs(['type'], 'a type that the program declares', node, scope, this.faults);
  }

  private define(scope: Names, name: ast.Name, meaning: Meaning): void {
    if (scope.entries.has(name.text)) this.noteRepeat(name);
    scope.define(name.text, meaning);
  }

  private noteRepeat({ span }: ast.Name): void {
    if (this.isOpen) return;
    const message = `\`${textOf(span)}\` is declared again, and this hides the earlier one`;
    this.faults.warning('declared-twice', span, message);
  }

  private change<Target extends object>(target: Target, parts: Partial<Target>): Target {
    const old = Object.keys(parts).map((key) => [key, Reflect.get(target, key)]);
    if (this.isOpen) this.changes.push(() => Object.assign(target, Object.fromEntries(old)));
    return Object.assign(target, parts);
  }
}

function initialised({ names, values }: ast.Variables, scope: Names): Initialised[] {
  return names.map((name, index) => ({ name, value: values[index], scope }));
}
