// Strings, and values as text.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Of } from './ast.js';
import { findVariable, readVariable } from './names.js';
import { withOutline } from './outlines.js';
import * as rows from './rows.js';
import type { Translator, Typed } from './translator.js';
import { isInteger, settled, STRING } from './types.js';

/** What `to_string` gives. */
export function textOf({ expr, type }: Typed): Expr {
  const known = settled(type);
  if (known.kind === 'string' || known.kind === 'bstring') return expr;
  if (known.kind === 'float') return core.apply(expr.span, rows.floatText, [expr]);
  if (isInteger(known) || known.kind === 'bool')
    return core.apply(expr.span, rows.plainText, [expr]);
  return withOutline('display', expr, known);
}

/** What `print` writes, which differs in that a whole float has no point. */
export function printedText(value: Typed): Expr {
  const { expr, type } = value;
  return settled(type).kind === 'float'
    ? core.apply(expr.span, rows.printedFloat, [expr])
    : textOf(value);
}

export function translateTemplate(translator: Translator, { span, parts }: Of<'template'>): Typed {
  const texts = parts.map((part) =>
    part.kind === 'string' ? core.literal(span, part.value) : textOf(translator.expression(part)),
  );
  return { expr: core.template(span, texts), type: STRING };
}

/** Even a plain string replaces `{name}`, if a variable of that name is in scope. */
export function translateString(translator: Translator, { span, value }: Of<'string'>): Typed {
  if (!value.includes('{')) return { expr: core.literal(span, value), type: STRING };
  const parts = value.split(/\{([A-Za-z_]\w*)\}/).map((text, index) => {
    if (index % 2 === 0) return core.literal(span, text);
    const variable = findVariable(translator, text);
    if (variable === undefined) return core.literal(span, `{${text}}`);
    const read = readVariable(translator, span, variable);
    if (settled(read.type).kind !== 'bool') return textOf(read);
    return core.branch(span, read.expr, core.literal(span, '1'), core.literal(span, '0'));
  });
  const isPlain = parts.every(({ kind }) => kind === 'Literal');
  return { expr: isPlain ? core.literal(span, value) : core.template(span, parts), type: STRING };
}
