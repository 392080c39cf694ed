// HTML templates: `${value}`, `${if a}…${endif}`, `${for a in b}…${endfor}`, and `$$` for a dollar.
import { Table } from '../../../values/table.js';
import { native } from '../calls.js';
import { display } from '../display.js';
import { fail, ValueError } from '../errors.js';
import { expectMap } from '../expect.js';
import { itemsOf } from '../indexing.js';
import { truthy } from '../operators.js';
import { NativeObject, type ValueMap } from '../values.js';
import { html } from './formats.js';
import { readExpression } from './template-expressions.js';

const MARKUP = /(\$\$|\$\{(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^"'}])*\})/s;

type Part = (variables: ValueMap) => string;

export function templateOf(source: string): NativeObject {
  const render = readParts(source.split(MARKUP).reverse(), undefined);
  const apply = native('apply', 'vars', (variables) => render(expectMap(variables)));
  return new NativeObject('Template', { apply });
}

/** @param pieces What is left to read, the next one last. */
function readParts(pieces: string[], closer: string | undefined): Part {
  const parts: Part[] = [];
  for (;;) {
    const piece = pieces.pop();
    const tag = piece && /^\$\{(.*)\}$/s.exec(piece)?.[1].trim();
    if (tag !== closer && /^end(if|for)$/.test(tag ?? ''))
      fail(ValueError, `the template has a stray ${piece}`);
    if (piece === undefined && closer) fail(ValueError, `the template lacks an \${${closer}}`);
    if (piece === undefined || (closer && tag === closer)) break;
    parts.push(tag ? readTag(tag, pieces) : () => (piece === '$$' ? '$' : piece));
  }
  return (variables) => parts.map((part) => part(variables)).join('');
}

function readTag(tag: string, pieces: string[]): Part {
  const [, isIf, name, rest] = /^(?:(if)\b|for\s+(\S+)\s+in\b)?(.*)$/s.exec(tag) as string[];
  const value = readExpression(rest);
  if (!isIf && !name) {
    return (variables) => {
      const shown = value(variables);
      return shown === undefined ? '' : html.escape(display(shown));
    };
  }
  const body = readParts(pieces, isIf ? 'endif' : 'endfor');
  if (isIf) return (variables) => (truthy(value(variables) ?? null) ? body(variables) : '');
  return (variables) =>
    itemsOf(value(variables) ?? [])
      .map((item) => body(new Table([...variables.entries(), [name, item]])))
      .join('');
}
