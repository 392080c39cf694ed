import type { Field, Node, Pattern } from './ast.js';
import type { ExpressionParser } from './expression-parser.js';

export function parsePattern(parser: ExpressionParser): Pattern {
  const { cursor } = parser;
  const start = cursor.peek();
  return cursor.nested((): Pattern => {
    if (cursor.at('[')) return parseItems(parser);
    if (cursor.eat('{')) {
      const fields = cursor.list(start, '}', () => parseField(parser));
      return { kind: 'fields', span: cursor.spanFrom(start), fields };
    }
    if (cursor.atKind('name') && cursor.at('.', 1) && cursor.at('::', 3)) cursor.index += 2;
    if (cursor.at('::', 1)) return parseVariant(parser);
    if (cursor.atKind('name') && !cursor.at('..', 1)) return parseName(parser);
    const value = parseConstant(parser);
    if (!cursor.eat('..')) return { kind: 'equal', span: value.span, value };
    const to = parser.expression('..');
    return { kind: 'between', span: cursor.spanFrom(start), from: value, to };
  });
}

function parseName(parser: ExpressionParser): Pattern {
  const name = parser.declared();
  return name.text === '_'
    ? { kind: 'any', span: name.span }
    : { kind: 'bind', span: name.span, name };
}

function parseConstant(parser: ExpressionParser): Node {
  const { cursor } = parser;
  const name = cursor.eatKind('name');
  if (name) return { kind: 'name', span: name, text: name.text };
  const minus = cursor.eat('-');
  const value = parser.literal() ?? cursor.expected('a pattern');
  return minus ? parser.unary(minus, value) : value;
}

function parseItems(parser: ExpressionParser): Pattern {
  const { cursor } = parser;
  const opener = cursor.next();
  let restAt: number | undefined;
  let count = 0;
  const items = cursor.list(opener, ']', (): Pattern => {
    const dots = cursor.eat('...');
    if (dots && restAt !== undefined) cursor.fail(dots, 'A pattern can have only one `...`');
    if (dots) restAt = count;
    count++;
    return dots && !cursor.atKind('name') ? { kind: 'any', span: dots } : parsePattern(parser);
  });
  return { kind: 'items', span: cursor.spanFrom(opener), items, restAt };
}

function parseField(parser: ExpressionParser): Field<Pattern> {
  const name = parser.declared('a field name');
  const { span, text } = name;
  const content = parser.cursor.eat(':') && parsePattern(parser);
  return { name: text, span, content: content ?? { kind: 'bind', span, name } };
}

function parseVariant(parser: ExpressionParser): Pattern {
  const { cursor } = parser;
  const owner = cursor.expectName('an enum');
  cursor.next();
  const name = cursor.expectName('a variant').text;
  const opener = cursor.eat('(');
  const items = opener && cursor.list(opener, ')', () => parsePattern(parser));
  return { kind: 'variant', span: cursor.spanFrom(owner), owner: owner.text, name, items };
}
