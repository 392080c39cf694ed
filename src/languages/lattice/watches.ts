// The builtins that take a variable, not its value. They key on its name, across the program.
import { lineOf, type Span } from '../../source/source.js';
import { closureOf, type Node, type Of, plainText } from './ast.js';
import type { OperandResolver } from './operand-resolver.js';

const BY_NAME = /^(unreact|unseed|depressurize|pressure_of|history|phases|rewind)$/;
const WATCHES = /^(react|seed|pressurize)$/;

export const isWatchForm = (name: string): boolean =>
  BY_NAME.test(name) || WATCHES.test(name) || /^(track|grow|bond|unbond)$/.test(name);

const text = (span: Span, value: string): Node => ({ kind: 'literal', span, value });
const name = (span: Span, text: string): Node => ({ kind: 'name', span, text });

/** `__` keeps the call from being rewritten again, and from meeting a user's name. */
function internal(span: Span, builtin: string, args: Node[]): Node {
  return { kind: 'call', span, callee: name(span, `__${builtin}`), args };
}

/** Rewrites and resolves such a call. It gives nothing for any other. */
export function resolveWatch(
  resolver: OperandResolver,
  call: Of<'call'>,
  builtin: string,
): Node | undefined {
  const [first] = call.args;
  const subject = first?.kind === 'name' ? first.text : plainText(first);
  if (subject === undefined && first && BY_NAME.test(builtin)) {
    const computed = internal(call.span, builtin, [...call.args]);
    resolver.visit(computed);
    return computed;
  }
  const meaning = subject === undefined ? undefined : rewrite(call, builtin, subject);
  if (subject === undefined || meaning === undefined) return undefined;
  const { survey } = resolver;
  const watch = (watched: string): void => {
    survey.watched.add(watched);
    survey.note('locks');
    survey.note('fluids');
  };
  if (!BY_NAME.test(builtin)) watch(subject);
  for (const other of builtin === 'bond' ? call.args : [])
    if (other.kind === 'name') watch(other.text);
  resolver.visit(meaning);
  return meaning;
}

function rewrite({ span, args }: Of<'call'>, builtin: string, subject: string): Node | undefined {
  const others = args.slice(1);
  const key = (): Node => text(span, subject);
  if (BY_NAME.test(builtin) || WATCHES.test(builtin))
    return internal(span, builtin, [key(), ...others]);
  if (builtin === 'track')
    return internal(span, builtin, [
      key(),
      name(span, subject),
      phaseOf(span, subject),
      { kind: 'literal', span, value: lineOf(span) },
    ]);
  if (builtin === 'grow')
    return { kind: 'retag', span, action: 'freeze', target: name(span, subject), grows: true };
  if (builtin !== 'bond' && builtin !== 'unbond') return undefined;
  const strategy = plainText(others.at(-1)) ?? 'mirror';
  const body = others.flatMap((other) => {
    if (other.kind !== 'name') return [];
    const names = [key(), text(span, other.text)];
    if (builtin === 'unbond') return internal(span, builtin, names);
    const action = strategy === 'inverse' ? 'thaw' : 'freeze';
    const change: Node = { kind: 'retag', span, action, target: name(span, other.text) };
    const closures = [closureOf(span, phaseOf(span, other.text)), closureOf(span, change)];
    return internal(span, builtin, [
      ...names,
      text(span, strategy),
      phaseOf(span, subject),
      ...closures,
    ]);
  });
  return { kind: 'block', span, body };
}

function phaseOf(span: Span, variable: string): Node {
  return { kind: 'call', span, callee: name(span, 'phase_of'), args: [name(span, variable)] };
}
