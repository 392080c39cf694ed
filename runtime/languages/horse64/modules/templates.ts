// Text templates: `${a.b}`, `${if a}…${endif}`, `${for a in b}…${endfor}`, and `$$` for a dollar.
import { Table } from '../../../values/table.js';
import { attribute } from '../attributes.js';
import { native } from '../calls.js';
import { display } from '../display.js';
import { fail, NotImplementedError, ValueError } from '../errors.js';
import { expectMap } from '../expect.js';
import { index, itemsOf } from '../indexing.js';
import { truthy } from '../operators.js';
import { NativeObject, type Value, type ValueMap } from '../values.js';

type Part = (variables: ValueMap) => string;

export function templateOf(source: string): NativeObject {
  const render = readParts(source.split(/(\$\$|\$\{.*?\})/s).reverse(), undefined);
  const apply = native('apply', 'vars', (variables) => render(expectMap(variables)));
  return new NativeObject('Template', { apply });
}

/** @param pieces What is left to read, the next one last. */
function readParts(pieces: string[], closer: string | undefined): Part {
  const parts: Part[] = [];
  for (;;) {
    const piece = pieces.pop();
    const tag = piece && /^\$\{(.*)\}$/s.exec(piece)?.[1].trim();
    if (piece === undefined && closer) fail(ValueError, `the template lacks an \${${closer}}`);
    if (piece === undefined || (closer && tag === closer)) break;
    parts.push(tag ? readTag(tag, pieces) : () => (piece === '$$' ? '$' : piece));
  }
  return (variables) => parts.map((part) => part(variables)).join('');
}

function readTag(tag: string, pieces: string[]): Part {
  const [, word, name, rest] = /^(?:(if|for)\s+(?:(\w+)\s+in\s+)?)?(.*)$/s.exec(tag) as string[];
  const value = readValue(rest);
  if (word === undefined) return (variables) => display(value(variables));
  const body = readParts(pieces, `end${word}`);
  if (word === 'if') return (variables) => (truthy(value(variables)) ? body(variables) : '');
  return (variables) =>
    itemsOf(value(variables))
      .map((item) => body(new Table([...variables.entries(), [name, item]])))
      .join('');
}

function readValue(text: string): (variables: ValueMap) => Value {
  if (!/^\w+(\.\w+)*$/.test(text))
    fail(NotImplementedError, `a template takes only names and attributes, not \`${text}\``);
  const step = (value: Value, name: string): Value =>
    value instanceof Table && name !== 'len' ? index(value, name) : attribute(value, name);
  return (variables) => text.split('.').reduce(step, variables);
}
