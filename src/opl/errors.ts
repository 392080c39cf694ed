// Errors in the specification's shape, codes and order.
import { Diagnostics } from '../source/diagnostics.js';
import type { Span } from '../source/source.js';
import type { Loc } from './ast.js';

export type Code =
  | 'E_LEX_INVALID_CHAR'
  | 'E_LEX_UNTERMINATED_STRING'
  | 'E_PARSE_UNEXPECTED_TOKEN'
  | 'E_PARSE_EXPECTED_TOKEN'
  | 'E_PARSE_UNTERMINATED_BLOCK'
  | 'E_DUPLICATE_NAME'
  | 'E_DECL_OUTSIDE_BLOCK'
  | 'E_CALL_NOT_ALLOWED'
  | 'E_UNRESOLVED_ID'
  | 'E_TYPE_MISMATCH'
  | 'E_DUPLICATE_KEY'
  | 'E_RULE_EMPTY_ACTIONS'
  | 'E_ASSERT_NOT_BOOLEAN'
  | 'E_CALL_EXPR_NOT_ALLOWED'
  | 'E_FEATURE_NOT_IMPLEMENTED';

export interface OplError {
  readonly code: Code;
  readonly msg: string;
  readonly loc: Loc;
  /** A JSON pointer to the statement in the tree. It is empty if there is no tree. */
  readonly path: string;
}

export function inOrder(errors: readonly OplError[]): OplError[] {
  const order = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
  return errors.toSorted(
    (a, b) =>
      a.loc.line - b.loc.line ||
      a.loc.col - b.loc.col ||
      order(a.code, b.code) ||
      order(a.path, b.path),
  );
}

/** Gives the faults that the shared decoder, scanner and cursor find one of OPL's codes. */
export class SyntaxFaults extends Diagnostics {
  private code: Code = 'E_LEX_INVALID_CHAR';

  /** Whatever `action` reports has this code. */
  as<Result>(code: Code, action: () => Result): Result {
    const outer = this.code;
    this.code = code;
    try {
      return action();
    } finally {
      this.code = outer;
    }
  }

  override error(_code: string, span: Span, message: string, hint?: string): void {
    super.error(this.code, span, message, hint);
  }

  errors(): OplError[] {
    return this.list().map(({ code, message, hint, line, column }) => ({
      code: code as Code,
      msg: hint ? `${message}. ${hint}` : message,
      loc: { line, col: column },
      path: '',
    }));
  }
}
