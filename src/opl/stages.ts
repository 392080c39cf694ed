// OPL text becomes a tree, is validated, and becomes a plan. Nothing is ever run.
import { decode } from '../source/decode.js';
import { Abandoned } from '../source/diagnostics.js';
import type { Source } from '../source/source.js';
import type { Ast } from './ast.js';
import { inOrder, type OplError, SyntaxFaults } from './errors.js';
import { tokenize } from './lexer.js';
import { Parser } from './parser.js';
import { planOf } from './planner.js';
import { Tokens } from './tokens.js';
import { findErrors } from './validator.js';

export type Stage = 'parse' | 'validate' | 'compile';

export interface Outcome {
  readonly source: Source;
  readonly errors: readonly OplError[];
  /** The tree or the plan, if there is no error. Validation always gives its report. */
  readonly document?: unknown;
}

export function runStage(stage: Stage, path: string, content: Uint8Array | string): Outcome {
  const faults = new SyntaxFaults();
  const source = decode(path, content, faults);
  const parsed = parse(source, faults);
  const found = parsed ? [...parsed.parser.repeatedArguments] : faults.errors();
  let document: unknown = parsed?.ast;
  if (parsed && stage !== 'parse') {
    for (const error of [...parsed.parser.repeatedKeys, ...findErrors(parsed.ast)])
      found.push(error);
    if (stage === 'compile' && found.length === 0) document = planOf(parsed.ast, found);
  }
  const errors = inOrder(found);
  const ok = errors.length === 0;
  if (stage === 'validate') return { source, errors, document: ok ? { ok } : { ok, errors } };
  return { source, errors, document: ok ? document : undefined };
}

function parse(source: Source, faults: SyntaxFaults): { ast: Ast; parser: Parser } | undefined {
  try {
    const tokens = tokenize(source, faults);
    if (faults.errorCount > 0) return undefined;
    const parser = new Parser(new Tokens(tokens, faults));
    const nodes = faults.as('E_PARSE_UNEXPECTED_TOKEN', () => parser.statements());
    return faults.errorCount > 0 ? undefined : { ast: { version: 'opl-0.1', nodes }, parser };
  } catch (thrown) {
    if (thrown instanceof Abandoned) return undefined;
    throw thrown;
  }
}
