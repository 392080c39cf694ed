// The top level of a file: imports and declarations.
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Source, Span } from '../../source/source.js';
import { Cursor } from '../../syntax/cursor.js';
import { wordSet } from '../../syntax/scanner.js';
import type { Declaration, File, Import, Node, Statement, Variables } from './ast.js';
import { tokenize } from './lexer.js';
import { StatementParser } from './statement-parser.js';

const STARTS = wordSet('import var const func type enum extend');

/** @param isEntry Whether it was typed into the REPL, where statements need no function. */
export function parse(source: Source, faults: Diagnostics, isEntry: boolean = false): File {
  return new Parser(new Cursor(tokenize(source, faults), faults)).file(isEntry);
}

class Parser extends StatementParser {
  private readonly declarations: Declaration[] = [];

  file(isEntry: boolean): File {
    const { cursor, declarations, attributes } = this;
    const statements: Statement[] = [];
    const item = (): void => {
      const isVariable = cursor.at('var') || cursor.at('const');
      if (isEntry && (isVariable || !cursor.atAny(STARTS))) statements.push(this.statement(true));
      else declarations.push(isVariable ? this.plainVariables() : this.declaration());
    };
    const atMargin = (): boolean => cursor.peek().source.text[cursor.peek().start - 1] === '\n';
    while (!cursor.isDone) cursor.recover(item, () => cursor.atAny(STARTS) && atMargin());
    return { declarations, statements, attributes };
  }

  private declaration(): Declaration {
    const { cursor } = this;
    const span = cursor.peek();
    if (cursor.eat('import')) return this.import(span);
    const isExtension = cursor.eat('extend') !== undefined;
    if (cursor.at('func')) return { ...this.functionDeclaration(), isExtension };
    if (cursor.eat('type')) return this.type(span, isExtension);
    if (cursor.eat('enum')) return this.enum(span, isExtension);
    if (isExtension) cursor.expected('`type`, `enum` or `func`');
    const hint = 'Code that runs goes inside a function, such as `func main { }`.';
    return cursor.expected('an import or a declaration', hint);
  }

  private import(start: Span): Import {
    const { cursor } = this;
    const quoted = (): string | undefined => cursor.eatKind('string')?.parts?.[0] as string;
    let specifier = quoted();
    const path = specifier === undefined ? this.dotted('the name of a module') : [];
    let from: string | undefined;
    if (specifier === undefined && cursor.eat('from')) {
      specifier = quoted();
      if (specifier === undefined) from = this.dotted('the name of a package').join('.');
    }
    const span = cursor.spanFrom(start);
    const word = cursor.eat('as');
    const alias = word && this.dotted('a name').join('.');
    if (word && alias?.includes('.')) {
      const hint = `Did you mean \`import ${path.join('.')} from ${alias}\`?`;
      cursor.fail(cursor.spanFrom(word), '`as` takes a plain name', hint);
    }
    return { kind: 'import', span, path, from, specifier, alias };
  }

  private dotted(what: string): string[] {
    const { cursor } = this;
    const parts = [this.name(what).text];
    while (cursor.eat('.')) parts.push((cursor.eatKind('keyword') ?? cursor.expectName()).text);
    return parts;
  }

  private declaredName(isExtension: boolean): Node {
    const name: Node = isExtension ? this.path('a name') : { kind: 'name', ...this.name() };
    this.skipMarks();
    return name;
  }

  private type(span: Span, isExtension: boolean): Declaration {
    const { cursor } = this;
    const name = this.declaredName(isExtension);
    const base = !isExtension && cursor.eat('base') ? this.path('the name of a type') : undefined;
    const opener = cursor.expect('{');
    const attributes: Variables[] = [];
    while (cursor.at('var') || cursor.at('const') || cursor.at('func')) {
      if (cursor.at('func')) this.declarations.push({ ...this.functionDeclaration(), owner: name });
      else attributes.push(this.plainVariables());
    }
    cursor.close('}', opener);
    for (const { text } of attributes.flatMap(({ names }) => names)) this.attributes.add(text);
    return { kind: 'type', span, name, base, attributes, isExtension };
  }

  private enum(span: Span, isExtension: boolean): Declaration {
    const { cursor } = this;
    const name = this.declaredName(isExtension);
    const entries = cursor.list(cursor.expect('{'), '}', () => ({
      name: this.name('the name of an entry'),
      value: cursor.eat('=') && (cursor.eat('-') ? 0 - this.number() : this.number()),
    }));
    return { kind: 'enum', span, name, entries, isExtension };
  }

  private plainVariables(): Variables {
    const variables = this.variables();
    if (variables.later === undefined) return variables;
    return this.cursor.fail(variables.later.span, 'A later call must be inside a function');
  }
}
