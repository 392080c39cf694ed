// The first layer of the parser: types, and the lists of named things that every layer needs.
import type { Cursor } from '../../syntax/cursor.js';
import type { Token } from '../../syntax/token.js';
import type { Field, TypeSyntax } from './ast.js';

export class TypeParser {
  constructor(protected readonly cursor: Cursor) {}

  type(): TypeSyntax {
    return this.cursor.nested(() => this.anyType());
  }

  protected typeArguments(): TypeSyntax[] {
    const opener = this.cursor.eat('<');
    return opener ? this.cursor.list(opener, '>', () => this.type()) : [];
  }

  protected field(): Field {
    const name = this.word('a name');
    this.cursor.expect(':', `Give it a type, as in \`${name.text}: int\`.`);
    return { name, type: this.type() };
  }

  /** A name in a place where no keyword could be meant. */
  protected word(what: string): Token {
    return this.cursor.eatKind('keyword') ?? this.cursor.expectName(what);
  }

  protected atWord(text: string, offset: number = 0): boolean {
    return this.cursor.atKind('name', offset) && this.cursor.peek(offset).text === text;
  }

  protected arrow(hint?: string): void {
    if (!this.cursor.eat('=>')) this.cursor.expect('->', hint);
  }

  /** Items between braces, with or without commas. */
  protected braced<Item>(item: () => Item): Item[] {
    const { cursor } = this;
    const opener = cursor.expect('{');
    const items: Item[] = [];
    while (!cursor.at('}') && !cursor.isDone) {
      items.push(item());
      cursor.eat(',');
    }
    cursor.close('}', opener);
    return items;
  }

  private anyType(): TypeSyntax {
    const { cursor } = this;
    const start = cursor.peek();
    if (cursor.eat('(')) {
      const items = cursor.list(start, ')', () => this.type());
      return items.length === 1 ? items[0] : { kind: 'tuple', span: cursor.spanFrom(start), items };
    }
    if (cursor.eat('fn')) {
      const params = cursor.list(cursor.expect('('), ')', () => this.type());
      this.arrow();
      const result = this.type();
      return { kind: 'function', span: cursor.spanFrom(start), params, result };
    }
    if (cursor.at('{') && cursor.at(':', 2)) {
      const fields = this.braced(() => {
        const field = this.field();
        if (cursor.eat('|')) cursor.expectName();
        return field;
      });
      return { kind: 'open', span: cursor.spanFrom(start), fields };
    }
    cursor.eat('mut');
    let name = cursor.expectName('a type').text;
    let qualifier: string | undefined;
    if (cursor.eat('.') ?? cursor.eat('::')) [qualifier, name] = [name, this.word('a type').text];
    const args = this.typeArguments();
    return { kind: 'named', span: cursor.spanFrom(start), name, qualifier, args };
  }
}
