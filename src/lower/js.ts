// Short builders for ESTree. Names stay bindings until the renamer spells them. The commonest nodes
// are made with an empty `span`, since adding a property later costs a second allocation.
import type * as es from 'estree';
import type { Binding } from '../core/binding.js';
import type { Constant, Data } from '../core/tree.js';
import { fitted } from '../source/lists.js';
import type { Span } from '../source/source.js';

declare module 'estree' {
  interface BaseNodeWithoutComments {
    /** The source that the node stands for. */
    span?: Span;
  }
  interface Identifier {
    binding?: Binding;
  }
}

type Expression = es.Expression;
type Statement = es.Statement;

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

export function at<Node extends es.Node>(span: Span | undefined, node: Node): Node {
  node.span = span;
  return node;
}

/** A name that is not the renamer's business: a property, a label or a host global. */
export function word(name: string): es.Identifier {
  return { type: 'Identifier', name, binding: undefined, span: undefined };
}

export function id(binding: Binding, span?: Span): es.Identifier {
  return { type: 'Identifier', name: binding.name, binding, span };
}

export function literal(value: Constant): Expression {
  if (value === undefined) return word('undefined');
  if (typeof value === 'number' || typeof value === 'bigint') {
    if (value < 0 || Object.is(value, -0)) return unary('-', literal(-value));
    if (typeof value === 'bigint')
      return { type: 'Literal', span: undefined, value, bigint: String(value) };
    if (!Number.isFinite(value)) return word(String(value));
  }
  if (typeof value !== 'string') return { type: 'Literal', span: undefined, value, raw: undefined };
  return { type: 'Literal', span: undefined, value, raw: escapeInvisible(JSON.stringify(value)) };
}

/** Line separators would shift every later position, and `</script` would end a page's script. */
function escapeInvisible(text: string): string {
  return text.replace(
    /[\x7f-\xa0\u2028\u2029\ufeff]|(?<=<)\/(?=script)|#(?= ?source(Mapping)?URL=)/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function data(value: Data): Expression {
  if (typeof value !== 'object' || value === null) return literal(value);
  if (Array.isArray(value)) return array(value.map(data));
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return object(entries.map(([key, item]) => [key, data(item)]));
}

export function template(parts: readonly Expression[]): Expression {
  const texts = [''];
  const expressions: Expression[] = [];
  for (const part of parts) {
    if (part.type === 'Literal' && typeof part.value === 'string') {
      texts[texts.length - 1] += part.value;
    } else {
      expressions.push(part);
      texts.push('');
    }
  }
  if (expressions.length === 0) return literal(texts[0]);
  if (expressions.length === 1 && texts.join('') === '') return expressions[0];
  const quasis = texts.map((text, index): es.TemplateElement => {
    const escaped = escapeInvisible(JSON.stringify(text).slice(1, -1));
    const raw = escaped.replace(/\\.|`|\$\{/g, (found) => TEMPLATE_ESCAPES[found] ?? found);
    return { type: 'TemplateElement', tail: index === expressions.length, value: { raw } };
  });
  return { type: 'TemplateLiteral', span: undefined, quasis, expressions: fitted(expressions) };
}

const TEMPLATE_ESCAPES: Record<string, string | undefined> = {
  '\\"': '"',
  '`': '\\`',
  '${': '\\${',
};

export function array(elements: Expression[]): Expression {
  return { type: 'ArrayExpression', span: undefined, elements };
}

export function property<Value>(key: string, value: Value): es.Property & { value: Value } {
  // A plain `__proto__:` would set the prototype.
  const computed = key === '__proto__';
  const name = isIdentifier(key) && !computed ? word(key) : literal(key);
  const flags = { computed, method: false, shorthand: false };
  return { type: 'Property', kind: 'init', key: name, value, ...flags } as es.Property & {
    value: Value;
  };
}

export function object(entries: readonly (readonly [string, Expression])[]): Expression {
  return {
    type: 'ObjectExpression',
    properties: entries.map(([key, value]) => property(key, value)),
  };
}

export function call(callee: Expression, args: Expression[]): Expression {
  return { type: 'CallExpression', span: undefined, callee, arguments: args, optional: false };
}

export function construct(callee: Expression, args: Expression[]): Expression {
  return { type: 'NewExpression', span: undefined, callee, arguments: args };
}

export function element(
  target: Expression,
  key: Expression,
  computed: boolean = true,
): es.MemberExpression {
  return {
    type: 'MemberExpression',
    span: undefined,
    object: target,
    property: key,
    computed,
    optional: false,
  };
}

export function member(target: Expression, name: string): es.MemberExpression {
  if (!isIdentifier(name)) return element(target, literal(name));
  return element(target, word(name), false);
}

export function unary(operator: es.UnaryOperator, argument: Expression): Expression {
  return { type: 'UnaryExpression', span: undefined, operator, argument, prefix: true };
}

export function binary(
  left: Expression,
  operator: es.BinaryOperator,
  right: Expression,
): Expression {
  return { type: 'BinaryExpression', span: undefined, operator, left, right };
}

export function logical(
  left: Expression,
  operator: es.LogicalOperator,
  right: Expression,
): Expression {
  return { type: 'LogicalExpression', span: undefined, operator, left, right };
}

export function not(test: Expression): Expression {
  if (test.type === 'UnaryExpression' && test.operator === '!') return test.argument;
  if (test.type === 'BinaryExpression' && (test.operator === '===' || test.operator === '!==')) {
    const operator = test.operator === '===' ? '!==' : '===';
    return at(test.span, binary(test.left as Expression, operator, test.right));
  }
  return unary('!', test);
}

export function choose(
  test: Expression,
  consequent: Expression,
  alternate: Expression,
): Expression {
  return { type: 'ConditionalExpression', span: undefined, test, consequent, alternate };
}

const COMPOUND = new Set(['+', '-', '*', '/', '%']);

export function assign(left: es.Identifier | es.MemberExpression, right: Expression): Expression {
  const isUpdate =
    left.type === 'Identifier' &&
    right.type === 'BinaryExpression' &&
    right.left.type === 'Identifier' &&
    right.left.binding === left.binding &&
    COMPOUND.has(right.operator);
  if (!isUpdate)
    return { type: 'AssignmentExpression', span: undefined, operator: '=', left, right };
  const operator = `${right.operator}=` as es.AssignmentOperator;
  return { type: 'AssignmentExpression', span: undefined, operator, left, right: right.right };
}

/** `counter++`, `counter--` or `counter += by`. */
export function step(counter: es.Identifier, by: number): Expression {
  if (Math.abs(by) !== 1) return assign(counter, binary(counter, '+', literal(by)));
  return {
    type: 'UpdateExpression',
    operator: by > 0 ? '++' : '--',
    argument: counter,
    prefix: false,
  };
}

export function sequence(expressions: Expression[]): Expression {
  return expressions.length === 1 ? expressions[0] : { type: 'SequenceExpression', expressions };
}

export function delegate(argument: Expression): Expression {
  return { type: 'YieldExpression', argument, delegate: true };
}

export function statement(expression: Expression): Statement {
  return { type: 'ExpressionStatement', span: undefined, expression };
}

export function declare(
  kind: 'let' | 'const',
  ...variables: (readonly [es.Pattern, Expression?])[]
): es.VariableDeclaration {
  const declarations = variables.map(declarator);
  return { type: 'VariableDeclaration', span: undefined, kind, declarations };
}

function declarator(variable: readonly [es.Pattern, Expression?]): es.VariableDeclarator {
  return { type: 'VariableDeclarator', id: variable[0], init: variable[1] };
}

export const block = (body: Statement[]): es.BlockStatement => ({ type: 'BlockStatement', body });

export function branch(
  test: Expression,
  then: Statement[],
  otherwise: Statement[] = [],
): Statement {
  if (then.length === 0 && otherwise.length > 0) return branch(not(test), otherwise);
  const isChain = otherwise.length === 1 && otherwise[0].type === 'IfStatement';
  const alternate = isChain ? otherwise[0] : otherwise.length > 0 ? block(otherwise) : null;
  return { type: 'IfStatement', span: undefined, test, consequent: block(then), alternate };
}

export const returns = (argument: Expression): Statement => ({
  type: 'ReturnStatement',
  span: undefined,
  argument,
});

export function forLoop(
  init: es.VariableDeclaration | undefined,
  test: Expression | undefined,
  update: Expression | undefined,
  body: Statement[],
): Statement {
  return { type: 'ForStatement', span: undefined, init, test, update, body: block(body) };
}

export function jump(type: 'BreakStatement' | 'ContinueStatement', label?: string): Statement {
  return { type, label: label === undefined ? null : word(label) };
}

export function labelled(label: string, body: Statement): Statement {
  return { type: 'LabeledStatement', label: word(label), body };
}

export function declareFunction(
  name: es.Identifier,
  params: es.Pattern[],
  body: Statement[],
): es.FunctionDeclaration {
  return { type: 'FunctionDeclaration', span: undefined, id: name, params, body: block(body) };
}

export function method(name: string, params: es.Pattern[], body: Statement[]): es.MethodDefinition {
  return {
    type: 'MethodDefinition',
    kind: name === 'constructor' ? name : 'method',
    key: word(name),
    value: { type: 'FunctionExpression', params, body: block(body) },
    computed: false,
    static: false,
  };
}

export function arrow(params: es.Pattern[], body: Statement[]): Expression {
  const [only] = body;
  const result = body.length === 1 && only.type === 'ReturnStatement' ? only.argument : undefined;
  return {
    type: 'ArrowFunctionExpression',
    params,
    body: result ?? block(body),
    expression: !!result,
  };
}

const JUMPS = new Set(['ReturnStatement', 'ThrowStatement', 'BreakStatement', 'ContinueStatement']);

/** Whether control never runs past the end of these statements. */
export function endsInJump(statements: readonly Statement[]): boolean {
  return statements.length > 0 && JUMPS.has(statements[statements.length - 1].type);
}

/** The value of a number literal. */
export function numberOf(code: Expression): number | undefined {
  if (code.type === 'Literal') return typeof code.value === 'number' ? code.value : undefined;
  const negated = code.type === 'UnaryExpression' && code.operator === '-';
  const magnitude = negated ? numberOf(code.argument) : undefined;
  return magnitude === undefined ? undefined : -magnitude;
}

/** `a?.b` for `a.b`. */
export function optional(access: es.MemberExpression): Expression {
  return { type: 'ChainExpression', expression: { ...access, optional: true } };
}

export function commented(text: string, code: Statement): Statement {
  return Object.assign(code, { comments: [{ type: 'Line', value: text }] });
}
