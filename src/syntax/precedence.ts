import type { Cursor } from './cursor.js';
import type { Token } from './token.js';

export interface Level {
  /** With spaces between them. */
  readonly operators: string;
  /** `left` by default. `none` does not chain, and `prefix` is a level of unary operators. */
  readonly form?: 'left' | 'right' | 'none' | 'prefix';
}

export interface Grammar<Node> {
  readonly cursor: Cursor;
  /** What binds tighter than every level. */
  operand(): Node;
  binary(operator: Token, left: Node, right: Node): Node;
  unary(operator: Token, operand: Node): Node;
}

interface Rank {
  readonly rank: number;
  readonly form: Level['form'];
}

/** Precedence climbing over a table of levels, the loosest first. */
export class Precedence {
  private readonly infix = new Map<string, Rank>();
  private readonly prefix = new Map<string, Rank>();

  constructor(levels: readonly Level[]) {
    for (const [rank, { operators, form }] of levels.entries()) {
      const table = form === 'prefix' ? this.prefix : this.infix;
      for (const operator of operators.split(' ')) table.set(operator, { rank, form });
    }
  }

  /** The rank of an infix operator, to parse only what binds at least as tightly. */
  rankOf(operator: string): number {
    return this.infix.get(operator)?.rank ?? 0;
  }

  parse<Node>(grammar: Grammar<Node>, lowest: number = 0): Node {
    const { cursor } = grammar;
    let left = this.parseUnary(grammar);
    for (let ceiling = Infinity; ;) {
      const level = this.infix.get(cursor.glance().fixed);
      if (level === undefined || level.rank < lowest) return left;
      const operator = cursor.next();
      if (level.rank === ceiling) {
        cursor.fail(operator, `\`${operator.text}\` does not chain`, 'Add parentheses.');
      }
      const right =
        level.form === 'right'
          ? cursor.nested(() => this.parse(grammar, level.rank))
          : this.parse(grammar, level.rank + 1);
      left = grammar.binary(operator, left, right);
      ceiling = level.form === 'none' ? level.rank : Infinity;
    }
  }

  private parseUnary<Node>(grammar: Grammar<Node>): Node {
    const { cursor } = grammar;
    const level = this.prefix.get(cursor.glance().fixed);
    if (level === undefined) return grammar.operand();
    const operator = cursor.next();
    const operand = cursor.nested(() => this.parse(grammar, level.rank));
    return grammar.unary(operator, operand);
  }
}
