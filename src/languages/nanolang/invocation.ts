import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Node } from './ast.js';
import { convert, widened } from './conversions.js';
import type { Translator, Typed } from './translator.js';
import { describe, functionOf, type Signature, type Type } from './types.js';

/** A builtin whose types or code depend on its arguments. */
export interface Builtin {
  /** How many arguments it takes, or with `isVariadic` the fewest. */
  readonly arity: number;
  readonly isVariadic?: boolean;
  translate(call: Invocation): Typed;
}

/** One call, whose arguments the callee checks one at a time, from left to right. */
export class Invocation {
  constructor(
    readonly translator: Translator,
    readonly span: Span,
    readonly name: string,
    readonly args: readonly Node[],
    readonly hint?: Type,
  ) {}

  operand(index: number, hint?: Type): Typed {
    return this.translator.expression(this.args[index], hint);
  }

  /** An argument of a builtin. */
  checked(index: number, type: Type): Expr {
    const value = widened(this.operand(index, type), type);
    return convert(this.translator, value, type, this.args[index].span, this.role(index));
  }

  /** The arguments of a user's function, if there are as many as it takes. */
  all(signature: Signature, names: readonly string[] = []): Expr[] | undefined {
    const { params } = signature;
    if (this.args.length !== params.length) {
      this.hasCount(params.length, false, `Its type is ${describe(functionOf(signature))}.`);
      return undefined;
    }
    return this.args.map((arg, at) =>
      this.translator.check(arg, params[at], this.role(at, names[at])),
    );
  }

  /** Reports a wrong number of arguments. */
  hasCount(wanted: number, isVariadic: boolean = false, hint?: string): boolean {
    const { length } = this.args;
    if (length === wanted || (isVariadic && length > wanted)) return true;
    const count = `${isVariadic ? 'at least ' : ''}${wanted} argument${wanted === 1 ? '' : 's'}`;
    this.translator.fail(
      'arity',
      this.span,
      `\`${this.name}\` takes ${count}, but has ${length}`,
      hint,
    );
    return false;
  }

  /** Reports an argument that is none of the types that `wanted` describes. */
  refuse(index: number, wanted: string, value: Typed): Typed {
    const { span } = this.args[index];
    const message = `${this.role(index)} must be ${wanted}, but this is ${describe(value.type)}`;
    return value.type.kind === 'invalid'
      ? value
      : this.translator.fail('type-mismatch', span, message);
  }

  private role(index: number, name?: string): string {
    return `${name ? `The argument \`${name}\`` : `Argument ${index + 1}`} of \`${this.name}\``;
  }
}
