// Checks types and builds Core in one walk: each node gives its Core together with its type, and
// the types choose the operations. One translator makes one program.
import { Binding, type Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { Scope } from '../../core/scope.js';
import type { Expr } from '../../core/tree.js';
import type { Context } from '../../program/front-end.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import type { Field, Node, TypeSyntax } from './ast.js';
import { translateBranches, translateMatch, translatePropagation } from './branches.js';
import { CFunctions } from './c-calls.js';
import { translateCall } from './calls.js';
import { convert } from './conversions.js';
import { type TypeArguments, TypeReader } from './definitions.js';
import { translateHandle, translatePerform } from './effects.js';
import { translateFunction } from './functions.js';
import { Linkage } from './linkage.js';
import { translateArray, translateRecord, translateTuple } from './literals.js';
import type { Module } from './module.js';
import { translateMember, translateName } from './names.js';
import { translateOperator } from './operators.js';
import { translateBlock, translateStatement } from './statements.js';
import { translateString, translateTemplate } from './text.js';
import { actual, BOOL, FLOAT, INT, INVALID, kindsOf, type Type } from './types.js';

export interface Typed {
  readonly expr: Expr;
  readonly type: Type;
}

export interface Variable {
  readonly binding: Binding;
  readonly type: Type;
  readonly origin: 'let' | 'let mut' | 'parameter' | 'loop variable' | 'function';
  isRead?: boolean;
}

/** Where a `return` goes: out of the function, or with a label out of a block. */
export interface Exit {
  readonly type: Type;
  readonly label?: Label;
  isUsed?: boolean;
}

/** What the code being translated is inside of. */
export interface Place {
  readonly module: Module;
  readonly faults: Diagnostics;
  readonly scope: Scope<Variable>;
  readonly typeArguments?: TypeArguments;
  readonly functionExit?: Exit;
  /** In a `match` that is used as a value, `return` gives the arm's value. */
  readonly armExit?: Exit;
  readonly loop?: { readonly label: Label; isLeft?: boolean };
  readonly isPure?: boolean;
  readonly isUnsafe?: boolean;
  /** Whether a failed assert is counted, and the test goes on. */
  readonly isTesting?: boolean;
}

/** `value`: the result is used. `tail`: it is the function's result. `effect`: it is dropped. */
export type Use = 'value' | 'tail' | 'effect';

export class Translator {
  readonly linkage: Linkage = new Linkage(this);
  readonly cFunctions: CFunctions;
  place: Place;

  /** @param isTesting Whether this program runs shadow tests. */
  constructor(
    readonly context: Context,
    entry: Module,
    readonly isTesting: boolean = false,
  ) {
    this.place = this.topOf(entry);
    this.cFunctions = new CFunctions(this, entry);
  }

  /** @param hint The type that is wanted, which literals and generic calls follow if they can. */
  expression(node: Node, hint?: Type, use: Use = 'value'): Typed {
    const value = this.translate(node, hint && actual(hint), use);
    const type = actual(value.type);
    return type === value.type ? value : { expr: value.expr, type };
  }

  /** An expression that must have this type. `role` completes "… must be TYPE". */
  check(node: Node, type: Type, role: string): Expr {
    return convert(this, this.expression(node, type), type, node.span, role);
  }

  condition(node: Node): Expr {
    return this.check(node, BOOL, 'A condition');
  }

  type(syntax: TypeSyntax): Type {
    const { module, faults, typeArguments } = this.place;
    return new TypeReader(module, faults, typeArguments).read(syntax);
  }

  topOf(module: Module, typeArguments?: TypeArguments): Place {
    const { context, isTesting } = this;
    return placeLike({ module, faults: context.faults, isTesting, typeArguments }, new Scope());
  }

  at<Result>(place: Place, translate: () => Result): Result {
    const outer = this.place;
    this.place = place;
    try {
      return translate();
    } finally {
      this.place = outer;
    }
  }

  /** Translates inside a new scope. */
  within<Result>(changes: Partial<Place>, translate: () => Result): Result {
    const scope = new Scope(this.place.scope);
    const result = this.at(Object.assign(placeLike(this.place, scope), changes), translate);
    if (this.context.purpose === 'check') this.warnOfUnused(scope);
    return result;
  }

  define(name: Field['name'], type: Type, origin: Variable['origin']): Binding {
    const binding = new Binding(name.text, name, kindsOf(type));
    return this.place.scope.define(name.text, { binding, type, origin }).binding;
  }

  /** Reports an error, and gives a value that causes no further ones. */
  fail(code: string, span: Span, message: string, hint?: string): Typed {
    this.place.faults.error(code, span, message, hint);
    return invalid(span);
  }

  /** Notes something that a `pure fn` may not do. */
  impure(span: Span, deed: string): void {
    if (this.place.isPure) this.fail('impure', span, `A pure function cannot ${deed}`);
  }

  private translate(node: Node, hint: Type | undefined, use: Use): Typed {
    const { span } = node;
    switch (node.kind) {
      case 'int':
        return { expr: core.literal(span, node.value), type: INT };
      case 'float':
        return { expr: core.float(span, node.value), type: FLOAT };
      case 'bool':
        return { expr: core.literal(span, node.value), type: BOOL };
      case 'string':
        return translateString(this, node);
      case 'template':
        return translateTemplate(this, node);
      case 'name':
        return translateName(this, node, hint);
      case 'member':
        return translateMember(this, node, hint);
      case 'array':
        return translateArray(this, node, hint);
      case 'tuple':
        return translateTuple(this, node, hint);
      case 'record':
        return translateRecord(this, node, hint);
      case 'operator':
        return translateOperator(this, node);
      case 'call':
        return translateCall(this, node, hint);
      case 'propagate':
        return translatePropagation(this, node);
      case 'lambda':
        return translateFunction(this, 'lambda', node.routine);
      case 'if':
        return translateBranches(this, node, hint, use);
      case 'match':
        return translateMatch(this, node, hint, use);
      case 'block':
        return translateBlock(this, node, hint, use);
      case 'perform':
        return translatePerform(this, node);
      case 'handle':
        return translateHandle(this, node, hint, use);
      default:
        return translateStatement(this, node);
    }
  }

  private warnOfUnused(scope: Scope<Variable>): void {
    for (const [name, { binding, origin, isRead }] of scope.entries) {
      if (isRead || !origin.startsWith('let') || name.startsWith('_') || !binding.span) continue;
      const hint = `Remove it, or call it \`_${name}\`.`;
      this.place.faults.warning('unused', binding.span, `\`${name}\` is never used`, hint);
    }
  }
}

/** Spelled out, since copies made by spreading come in many layouts and are slow to read. */
function placeLike(place: Omit<Place, 'scope'>, scope: Scope<Variable>): Place {
  return {
    module: place.module,
    faults: place.faults,
    scope,
    typeArguments: place.typeArguments,
    functionExit: place.functionExit,
    armExit: place.armExit,
    loop: place.loop,
    isPure: place.isPure,
    isUnsafe: place.isUnsafe,
    isTesting: place.isTesting,
  };
}

export function invalid(span: Span): Typed {
  return { expr: core.nil(span), type: INVALID };
}

/** A value whose type Core's inference could lose track of, as when its container escapes. */
export function trusted(expr: Expr, type: Type): Typed {
  return { expr: core.known(expr, kindsOf(type)), type };
}
