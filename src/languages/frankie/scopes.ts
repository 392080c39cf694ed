// Frankie has Python's scopes: one for each function, holding every name that it assigns anywhere.
import { Binding, type Label } from '../../core/binding.js';
import { declare } from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { wordSet } from '../../syntax/scanner.js';
import { childrenOf, type Name, type Node, type Of, type Routine } from './ast.js';

const LOOP_METHODS = wordSet(`each each_pair each_with_index each_with_object each_char each_line
  each_slice each_cons times transaction`);

/** The block of a call, if it runs in the caller's own scope and not as a function. */
export function loopBlockOf(node: Node): Routine | undefined {
  if (node.kind === 'method') return LOOP_METHODS.has(node.name) ? node.block : undefined;
  const isTimes =
    node.kind === 'call' && node.callee.kind === 'name' && node.callee.text === 'times';
  return isTimes && node.args.length === 1 ? node.block : undefined;
}

/** The variable in which `break value` leaves its value, as the reference documents. */
export const BREAK_VALUE = '_fk_break_val';

export const isConstantName = (name: string): boolean => /^_*\p{Lu}[\p{Lu}_]*$/u.test(name);

export interface Variable {
  readonly binding: Binding;
  /** The statements that set it. */
  readonly writes: Node[];
  isParameter?: boolean;
}

export class Scope {
  readonly variables = new Map<string, Variable>();
  /** The innermost loop around the code being translated. */
  loop: Label | undefined;
  /** Where `return` and `next` go in a block that was inlined. */
  exit: (() => Label) | undefined;
  /** The innermost `rescue` clause. */
  rescue: { readonly error: Binding; readonly retry: Label; isRetried: boolean } | undefined;

  /** @param kind A `closure` is a lambda or a block, whose `n += 1` reaches an outer variable. */
  constructor(
    readonly kind: 'top' | 'def' | 'closure',
    readonly parent?: Scope,
  ) {}

  define({ text, span }: Name): Variable {
    let variable = this.variables.get(text);
    if (variable === undefined) {
      this.variables.set(text, (variable = { binding: new Binding(text, span), writes: [] }));
    }
    return variable;
  }

  /** The variables of this name, the innermost first. While one is unset, the next shows. */
  lookUp(name: string): Variable[] {
    const own = this.variables.get(name);
    return [...(own ? [own] : []), ...(this.parent?.lookUp(name) ?? [])];
  }

  names(): string[] {
    return [...this.variables.keys(), ...(this.parent?.names() ?? [])];
  }

  /** Its variables exist from the start, unset. */
  declarations(span: Span): Expr[] {
    const locals = [...this.variables.values()].filter(({ isParameter }) => !isParameter);
    return locals.map(({ binding }) => declare(span, binding));
  }

  /** Defines everything that these statements assign. */
  collect(nodes: readonly (Node | undefined)[]): void {
    for (const node of nodes) {
      if (node === undefined) continue;
      for (const name of this.assignedBy(node)) this.define(name).writes.push(node);
      this.collect(childrenOf(node));
      this.collect(loopBlockOf(node)?.body ?? []);
    }
  }

  private assignedBy(node: Node): readonly Name[] {
    switch (node.kind) {
      case 'assign':
        if (node.target.kind !== 'name' || (node.operator && this.kind === 'closure')) return [];
        return [node.target];
      case 'unpack':
        return node.names;
      case 'for':
      case 'def':
      case 'record':
        return [node.name];
      case 'jump':
        return node.word === 'break' && node.value ? [{ text: BREAK_VALUE, span: node.span }] : [];
      case 'begin':
        return node.rescues.flatMap(({ name }) => name ?? []);
      default:
        return loopBlockOf(node)?.params.map(({ name }) => name) ?? [];
    }
  }
}

/** The `def` behind a variable, if nothing but `def` sets it. */
export function definitionOf(variable: Variable | undefined): Of<'def'> | undefined {
  const last = variable?.writes.at(-1);
  return last?.kind === 'def' && variable?.writes.every(({ kind }) => kind === 'def')
    ? last
    : undefined;
}
