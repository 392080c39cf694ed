// The top level of a file: imports and declarations.
import { bytesToText } from '../../../runtime/values/bytes.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Source, Span } from '../../source/source.js';
import { Cursor } from '../../syntax/cursor.js';
import { wholeOf, wordSet } from '../../syntax/scanner.js';
import type { Token } from '../../syntax/token.js';
import type { Field, Item, Renaming, VariantSyntax } from './ast.js';
import { tokenize } from './lexer.js';
import { StatementParser } from './statement-parser.js';

const MODIFIERS = wordSet('pub pure async gpu extern resource');
const ITEM_WORDS = wordSet('pub import extern fn struct enum union shadow');

/** @param takesStatements Whether statements may stand among the declarations, as in the REPL. */
export function parse(range: Span, faults: Diagnostics, takesStatements: boolean = false): Item[] {
  return new Parser(new Cursor(tokenize(range, faults), faults), takesStatements).items();
}

export function parseFile(source: Source, faults: Diagnostics): Item[] {
  return parse(wholeOf(source), faults);
}

class Parser extends StatementParser {
  constructor(
    cursor: Cursor,
    private readonly takesStatements: boolean,
  ) {
    super(cursor);
  }

  items(): Item[] {
    const { cursor } = this;
    const items: Item[] = [];
    const canResume = (): boolean => cursor.peek().startsLine && cursor.atAny(ITEM_WORDS);
    while (!cursor.isDone) {
      const item = cursor.recover(() => this.item(), canResume);
      if (item) items.push(item);
    }
    return items;
  }

  private item(): Item {
    const { cursor } = this;
    const start = cursor.peek();
    const modifiers = new Set<string>();
    while (MODIFIERS.has(cursor.peek().text)) modifiers.add(cursor.next().text);
    const isPublic = modifiers.has('pub');
    if (cursor.at('fn') && !cursor.at('(', 1)) {
      cursor.next();
      return this.functionNamed(start, modifiers);
    }
    const item = this.importing(start, isPublic) ?? this.typeDeclaration(start, isPublic);
    if (item) return item;
    if (cursor.eat('shadow')) {
      const name = this.word('the name of a function');
      const body = this.block();
      return { kind: 'shadow', span: cursor.spanFrom(start), name, body };
    }
    if (this.takesStatements || (cursor.at('let') && !cursor.at('(', 1))) return this.statement();
    return cursor.expected('a declaration', 'Statements belong inside a function.');
  }

  private importing(start: Token, isPublic: boolean): Item | undefined {
    const { cursor } = this;
    const isUnsafe = cursor.at('unsafe') && !cursor.at('{', 1) && cursor.next() !== undefined;
    let names: Renaming[] = [];
    let path: string;
    if (cursor.atKind('name', 1) && cursor.eatWord('module')) {
      const name = cursor.next();
      return { kind: 'module', span: cursor.spanFrom(start), name };
    } else if (isPublic && cursor.at('::', 2) && cursor.eatWord('use')) {
      const [module] = [cursor.next(), cursor.next()];
      return { kind: 'reexport', module, ...this.renaming(), span: cursor.spanFrom(start) };
    } else if (cursor.atKind('string', 1) && cursor.eatWord('from')) {
      path = this.path();
      cursor.expect('import');
      if (!cursor.eat('*')) names = this.renamings();
    } else if (cursor.eat('import') ?? cursor.eatWord('module') ?? cursor.eatWord('use')) {
      const name = cursor.eatKind('name')?.text;
      path = name === undefined ? this.path() : `modules/${name}/${name}.nano`;
    } else return undefined;
    const alias = cursor.eatWord('as') && cursor.expectName();
    return { kind: 'import', span: cursor.spanFrom(start), path, alias, names, isUnsafe, isPublic };
  }

  private path(): string {
    const token = this.cursor.eatKind('string') ?? this.cursor.expected('a path in quotes');
    const [text] = token.parts ?? [];
    return typeof text === 'string'
      ? bytesToText(text)
      : this.cursor.fail(token, 'This is no path');
  }

  private renamings(): Renaming[] {
    const names = [this.renaming()];
    while (this.cursor.eat(',')) names.push(this.renaming());
    return names;
  }

  private renaming(): Renaming {
    const name = this.cursor.eat('set') ?? this.cursor.expectName();
    return { name, alias: this.cursor.eatWord('as') ? this.cursor.expectName() : name };
  }

  private typeDeclaration(start: Token, isPublic: boolean): Item | undefined {
    const { cursor } = this;
    const named = (): Token => cursor.expectName('the name of the type');
    const span = (): Span => cursor.spanFrom(start);
    if (cursor.eat('struct')) {
      const [name, params, fields] = [named(), this.typeParameters(), this.fields()];
      return { kind: 'struct', name, params, fields, isPublic, span: span() };
    }
    if (cursor.eat('union')) {
      const [name, params] = [named(), this.typeParameters()];
      const variants = this.braced(() => this.variant());
      return { kind: 'union', name, params, variants, isPublic, span: span() };
    }
    if (cursor.eat('enum')) {
      return { kind: 'enum', name: named(), members: this.members(), isPublic, span: span() };
    }
    if (this.atWord('type', 1) && cursor.eatWord('opaque')) {
      cursor.next();
      return { kind: 'opaque', name: named(), span: span() };
    }
    if (!cursor.at('{', 2) || !cursor.eatWord('effect')) return undefined;
    const name = named();
    const operations = this.braced(() => {
      const field = this.field();
      this.arrow();
      return { ...field, result: this.type() };
    });
    return { kind: 'effect', name, operations, span: span() };
  }

  private typeParameters(): Token[] {
    const opener = this.cursor.eat('<');
    return opener ? this.cursor.list(opener, '>', () => this.cursor.expectName()) : [];
  }

  private fields(): Field[] {
    return this.braced(() => {
      this.cursor.eat('pub');
      return this.field();
    });
  }

  private variant(): VariantSyntax {
    const { cursor } = this;
    const name = cursor.expectName('the name of a variant');
    if (!cursor.at('{')) return { name, fields: [] };
    if (cursor.at('}', 1) || cursor.at('pub', 1) || this.atFields(0)) {
      return { name, fields: this.fields() };
    }
    // The one field of `ok{int}` is called `value`.
    const opener = cursor.next();
    const type = this.type();
    cursor.close('}', opener);
    return { name, fields: [{ name: { ...type.span, text: 'value' }, type }] };
  }

  private members(): { name: Token; value: bigint }[] {
    let value = -1n;
    return this.braced(() => {
      const name = this.cursor.expectName('the name of a member');
      value = this.cursor.eat('=') ? this.integer() : value + 1n;
      return { name, value };
    });
  }
}
