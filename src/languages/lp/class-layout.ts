// What is known of a class before any code is translated: its fields, its methods and its shape.
import { errorType, EXCEPTIONS, namesOf } from '../../../runtime/languages/lp/errors.js';
import type { Scalar } from '../../../runtime/languages/lp/values.js';
import { Binding } from '../../core/binding.js';
import type { Shape } from '../../core/tree.js';
import { INSTANCE } from '../../core/types.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import { didYouMean } from '../../source/suggest.js';
import { type Access, type Annotation, isName, type Node, type Of, placesOf } from './ast.js';
import { statementsIn } from './ast.js';
import { scalarOf } from './conversions.js';
import { definitionOf, namesIn, type Scope } from './scopes.js';

interface Member {
  readonly owner: Class;
  readonly access?: Access;
}

export interface Field extends Member {
  readonly annotation?: Annotation;
  /** The statement of a class body that gives it its first value. */
  readonly declaration?: Of<'assign'>;
}

export interface Method extends Member {
  readonly node: Of<'def'>;
  /** Holds its function, for `super()` and `Class.method`. */
  readonly binding: Binding;
}

export class Class {
  readonly fields: Map<string, Field>;
  readonly methods: Map<string, Method>;
  /** Its own name, then those of its bases. */
  readonly lineage: readonly string[];
  readonly shape: Shape;
  /** What `Class.field` reads and writes, apart from any object. */
  readonly statics = new Map<string, Binding>();

  constructor(
    readonly node: Of<'class'>,
    readonly scope: Scope,
    readonly base: Class | undefined,
  ) {
    const name = node.name.text;
    const baseName = node.base?.text ?? '';
    const exceptions = Object.hasOwn(EXCEPTIONS, baseName) ? namesOf(errorType(baseName)) : [];
    this.lineage = [name, ...(base?.lineage ?? exceptions)];
    this.fields = new Map(base?.fields ?? (this.isException ? [['args', { owner: this }]] : []));
    this.methods = new Map(base?.methods);
    for (const member of node.body) if (member.kind === 'assign') this.addFields(member);
    for (const member of node.body) if (member.kind === 'def') this.addMethod(member);
    const conversions = [...this.fields].flatMap(([field, { annotation }]) => {
      const type = scalarOf(annotation);
      return type ? [[field, type]] : [];
    });
    this.shape = {
      name,
      kind: INSTANCE,
      fields: [...this.fields.keys()],
      base: base?.shape,
      data: { lineage: this.lineage, conversions },
    };
  }

  get isException(): boolean {
    return this.lineage.includes('BaseException');
  }

  derivesFrom(other: Class): boolean {
    return this === other || !!this.base?.derivesFrom(other);
  }

  private addFields(declaration: Of<'assign'>): void {
    for (const { text } of declaration.targets.flatMap(namesIn)) {
      const annotation = declaration.annotation ?? this.fields.get(text)?.annotation;
      this.fields.set(text, { owner: this, access: declaration.access, annotation, declaration });
    }
  }

  /** Each `self.x = …` in a method makes a field too. */
  private addMethod(node: Of<'def'>): void {
    const binding = this.scope.hide(new Binding(`${this.node.name.text}_${node.name.text}`));
    this.methods.set(node.name.text, { owner: this, access: node.access, node, binding });
    const self = isStatic(node) ? '' : (node.routine.params[0]?.name.text ?? '');
    for (const statement of statementsIn(node.routine.body)) {
      if (statement.kind !== 'assign') continue;
      for (const place of statement.targets.flatMap(placesOf)) {
        if (place.kind !== 'attribute' || !isName(place.object, self)) continue;
        const known = this.fields.get(place.name.text) ?? { owner: this, access: statement.access };
        this.fields.set(place.name.text, {
          ...known,
          annotation: known.annotation ?? statement.annotation,
        });
      }
    }
  }
}

export function isStatic({ decorators }: Of<'def'>): boolean {
  return decorators.some((decorator) => isName(decorator, 'staticmethod'));
}

/** The classes of a program, each laid out when it is first asked for. */
export class Classes {
  private readonly known = new Map<Of<'class'>, Class | undefined>();
  private readonly fields = new Map<string, Set<Scalar | undefined>>();

  constructor(private readonly faults: Diagnostics) {}

  /** The class that a name stands for in a scope. `Box[int]` is `Box`. */
  named(scope: Scope, name: Node | string): Class | undefined {
    if (typeof name !== 'string') {
      return name.kind === 'index'
        ? this.named(scope, name.target)
        : name.kind === 'name'
          ? this.named(scope, name.text)
          : undefined;
    }
    const variable = scope.find(name);
    const node = definitionOf(variable);
    return variable && node?.kind === 'class' ? this.of(node, variable.scope) : undefined;
  }

  /** Undefined while it is being laid out: a class that derives from itself has no base. */
  of(node: Of<'class'>, scope: Scope): Class | undefined {
    if (this.known.has(node)) return this.known.get(node);
    this.known.set(node, undefined);
    const base = node.base && this.named(scope, node.base.text);
    if (
      node.base &&
      !base &&
      node.base.text !== 'object' &&
      !Object.hasOwn(EXCEPTIONS, node.base.text)
    ) {
      const { span, text } = node.base;
      this.faults.error(
        'unknown-name',
        span,
        `There is no class \`${text}\` to derive from`,
        didYouMean(text, scope.names()),
      );
    }
    const laidOut = new Class(node, scope, base);
    this.known.set(node, laidOut);
    for (const [name, field] of laidOut.fields) {
      if (!this.fields.has(name)) this.fields.set(name, new Set());
      this.fields.get(name)?.add(scalarOf(field.annotation));
    }
    return laidOut;
  }

  /** Each way in which a class converts what is stored in a field of this name. */
  conversionsOf(name: string): (Scalar | undefined)[] {
    return [...(this.fields.get(name) ?? [])];
  }
}
