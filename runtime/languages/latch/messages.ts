// The reasons and hints that both the static check and a running program give.

export interface Complaint {
  readonly reason: string;
  readonly hint: string;
}

export const DECLARE_FIRST = "Declare the variable first with ':='";

export function undefinedVariable(name: string): Complaint {
  return { reason: `Undefined variable '${name}'`, hint: DECLARE_FIRST };
}

export function undefinedFunction(name: string): Complaint {
  const hint = "Define the function with 'fn name(...)' before calling it";
  return { reason: `Undefined function '${name}'`, hint };
}

export function wrongCount(name: string, expected: number, given: number): Complaint {
  const reason = `Function '${name}' expects ${expected} argument(s), got ${given}`;
  return { reason, hint: 'Check the function signature' };
}
