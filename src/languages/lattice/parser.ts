// Statements, definitions and types.
import { bytesToText } from '../../../runtime/values/bytes.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Source, Span } from '../../source/source.js';
import { Cursor } from '../../syntax/cursor.js';
import { wholeOf, wordSet } from '../../syntax/scanner.js';
import type { Token } from '../../syntax/token.js';
import { type Contract, type Declared, namesIn, type Node, type Of, type Param } from './ast.js';
import type { Phase, Routine, Script, TypeName } from './ast.js';
import { FormParser } from './form-parser.js';
import { tokenize } from './lexer.js';
import { parsePattern } from './pattern-parser.js';

const ASSIGNMENTS = wordSet('= += -= *= /= %= &= |= ^= <<= >>=');
const DEFINITIONS = wordSet('fn struct enum trait impl test export');
const STATEMENTS = wordSet('let flux fix for while loop if return print import defer }');
const PHASES = new Map<string, Phase>([
  ['flux', 'fluid'],
  ['~', 'fluid'],
  ['fix', 'crystal'],
  ['*', 'crystal'],
]);

export function parse(source: Source, faults: Diagnostics): Script {
  return new Parser(new Cursor(tokenize(wholeOf(source), faults), faults)).file();
}

class Parser extends FormParser {
  private readonly script: Script = {
    isStrict: false,
    statements: [],
    functions: [],
    methods: [],
    structs: [],
    enums: [],
    tests: [],
    exported: new Set(),
    requires: this.requires,
  };
  /** Every type parameter so far. They stand for any type. */
  private readonly generics = new Set(['Any', 'any', 'Self']);

  file(): Script {
    const { cursor, script } = this;
    if (cursor.eat('#mode')) {
      script.isStrict = cursor.eatWord('strict') !== undefined;
      if (!script.isStrict && !cursor.eatWord('casual')) cursor.expected('`strict` or `casual`');
    }
    const startsItem = (): boolean =>
      cursor.peek().source.position(cursor.peek().start).column === 1 && !cursor.at('}');
    while (!cursor.isDone) {
      if (!cursor.eat(';'))
        cursor.recover(
          () => this.item(),
          () => cursor.peek().startsLine && startsItem(),
        );
    }
    return script;
  }

  protected block(): Of<'block'> {
    const { cursor } = this;
    const opener = cursor.expect('{');
    const body: Node[] = [];
    const canResume = (): boolean => cursor.peek().startsLine && cursor.atAny(STATEMENTS);
    while (!cursor.at('}') && !cursor.isDone) {
      if (cursor.eat(';')) continue;
      const statement = cursor.recover(() => cursor.nested(() => this.statement()), canResume);
      if (statement) body.push(statement);
    }
    cursor.close('}', opener);
    return { kind: 'block', span: cursor.spanFrom(opener), body };
  }

  protected embedded(range: Span): Node {
    const outer = this.cursor;
    this.cursor = new Cursor(tokenize(range, outer.faults), outer.faults);
    try {
      if (this.cursor.isDone) this.cursor.fail(range, 'There is nothing between `${` and `}`');
      const node = this.expression();
      return this.cursor.isDone ? node : this.cursor.expected('`}`');
    } finally {
      this.cursor = outer;
    }
  }

  private item(): void {
    const { cursor, script } = this;
    const isExported = cursor.eat('export');
    const annotation = cursor.eat('@') && this.annotation();
    const names = cursor.atAny(DEFINITIONS) ? this.definition(cursor.next()) : undefined;
    const statement = names ? undefined : this.statement(annotation);
    if (statement) script.statements.push(statement);
    if (!isExported) return;
    const declared = statement?.kind === 'let' ? namesIn(statement.pattern) : [];
    for (const name of names ?? declared.map(({ text }) => text)) script.exported.add(name);
  }

  private annotation(): Phase {
    const { cursor } = this;
    if (cursor.eatWord('fluid')) return 'fluid';
    return cursor.eatWord('crystal') ? 'crystal' : cursor.expected('`fluid` or `crystal`');
  }

  /** Gives the names that it defines. */
  private definition(start: Token): string[] {
    const { cursor, script } = this;
    if (start.text === 'test') {
      const name = bytesToText(this.plainString("the test's name"));
      const body = this.block();
      script.tests.push({ span: cursor.spanFrom(start), name, params: [], body });
      return [];
    }
    if (start.text === 'impl') this.typeParameters();
    const name = this.declared();
    this.typeParameters();
    if (start.text === 'fn') script.functions.push({ name, routine: this.routine(start, name) });
    else if (start.text === 'struct') {
      const fields = this.arms(() => this.field(() => this.type()));
      script.structs.push({ name: name.text, span: name.span, fields });
    } else if (start.text === 'enum') {
      script.enums.push({ name: name.text, variants: new Map(this.arms(() => this.variant())) });
    } else if (start.text === 'trait') this.arms(() => (this.methodName(), this.signature()));
    else this.implementation();
    return [name.text];
  }

  private variant(): [string, number] {
    const { cursor } = this;
    const name = cursor.expectName('a variant').text;
    const opener = cursor.eat('(');
    return [name, opener ? cursor.list(opener, ')', () => this.type()).length : 0];
  }

  private implementation(): void {
    const { cursor } = this;
    cursor.expect('for', 'An `impl` names a trait: `impl Trait for Type`.');
    const owner = cursor.expectName('a type').text;
    this.typeParameters();
    this.arms(() => {
      const routine = this.routine(cursor.peek(), this.methodName());
      this.script.methods.push({ owner, routine });
    });
  }

  private methodName(): Declared {
    this.cursor.expect('fn');
    const name = this.declared();
    this.typeParameters();
    return name;
  }

  private routine(start: Token, name: Declared): Routine {
    const { cursor } = this;
    const signature = this.signature();
    const contracts: Contract[] = [];
    for (let word; (word = cursor.eatWord('require') ?? cursor.eatWord('ensure'));) {
      const test = this.expression();
      const message = cursor.eat(',') ? this.plainString('a message') : 'condition not met';
      contracts.push({ kind: word.text === 'require' ? 'require' : 'ensure', test, message });
    }
    const body = this.block();
    return { span: cursor.spanFrom(start), name: name.text, ...signature, contracts, body };
  }

  private signature(): Pick<Routine, 'params' | 'rest' | 'result'> {
    const { cursor } = this;
    const params: Param[] = [];
    let rest: Declared | undefined;
    cursor.list(cursor.expect('('), ')', () => {
      if (rest) cursor.fail(rest.span, 'A `...` parameter must come last');
      const isRest = cursor.eat('...');
      const name = this.declared('a parameter');
      if (name.text === 'self' && !cursor.at(':')) return params.push({ name });
      cursor.expect(':', `A parameter needs a type, as in \`${name.text}: Any\`.`);
      const type = this.type();
      if (isRest) return (rest = name);
      return params.push({ name, type, default: cursor.eat('=') && this.expression() });
    });
    return { params, rest, result: cursor.eat('->') && this.type() };
  }

  private typeParameters(): void {
    const { cursor } = this;
    const opener = cursor.eat('<');
    if (opener) cursor.list(opener, '>', () => this.generics.add(cursor.expectName().text));
  }

  private type(): TypeName {
    const { cursor } = this;
    // `(~|*)` allows either phase.
    if (cursor.at('(') && cursor.at('|', 2) && cursor.at(')', 4)) cursor.index += 5;
    const phase = cursor.atKind('string') ? undefined : PHASES.get(cursor.peek().text);
    if (phase) cursor.next();
    return cursor.nested(() => {
      const opener = cursor.eat('[');
      if (opener) {
        const item = this.type();
        cursor.close(']', opener);
        return { phase, item };
      }
      let { text } = cursor.eat('fn') ?? cursor.expectName('a type');
      if (cursor.eat('.')) text = cursor.expectName('a type').text;
      if (/^[Ff]n$/.test(text) && cursor.at('(')) {
        cursor.list(cursor.next(), ')', () => this.type());
        if (cursor.eat('->')) this.type();
        return { phase };
      }
      this.skipTypeArguments();
      return { phase, name: this.generics.has(text) ? undefined : text };
    });
  }

  private skipTypeArguments(): void {
    const { cursor } = this;
    const opener = cursor.eat('<');
    for (let depth = 1; opener && depth > 0;) {
      if (cursor.isDone || cursor.at('{')) cursor.close('>', opener);
      const { text } = cursor.next();
      depth += text === '<' ? 1 : /^>+$/.test(text) ? -text.length : 0;
    }
  }

  private statement(annotation?: Phase): Node {
    const { cursor } = this;
    const start = cursor.peek();
    const span = (): Span => cursor.spanFrom(start);
    if (cursor.atAny(DEFINITIONS)) {
      const hint = start.text === 'fn' ? 'Use a closure here: `let name = |x| …`.' : undefined;
      cursor.fail(start, `\`${start.text}\` belongs at the top level of a file`, hint);
    }
    if (cursor.eat('let') ?? cursor.eat('flux') ?? cursor.eat('fix')) {
      if (!cursor.at('[') && !cursor.at('{') && !cursor.atKind('name')) cursor.expectName();
      const pattern = parsePattern(this);
      if (cursor.eat(':')) this.type();
      cursor.expect('=');
      const value = this.expression();
      return {
        kind: 'let',
        span: span(),
        phase: PHASES.get(start.text),
        annotation,
        pattern,
        value,
      };
    }
    if (cursor.eat('for')) {
      const name = this.declared();
      cursor.expect('in');
      return { kind: 'for', name, items: this.expression(), body: this.block(), span: span() };
    }
    if (cursor.eat('while'))
      return { kind: 'while', test: this.expression(), body: this.block(), span: span() };
    if (cursor.eat('loop')) return { kind: 'while', body: this.block(), span: span() };
    if (cursor.eat('defer')) return { kind: 'defer', body: this.block(), span: span() };
    if (cursor.eat('break')) return { kind: 'jump', span: start, to: 'break' };
    if (cursor.eat('continue')) return { kind: 'jump', span: start, to: 'continue' };
    if (cursor.eat('import')) return this.import(start);
    if (cursor.eat('return')) {
      const isBare = cursor.at('}') || cursor.at(';') || cursor.isDone;
      return { kind: 'return', value: isBare ? undefined : this.expression(), span: span() };
    }
    const target = this.expression();
    if (!cursor.atAny(ASSIGNMENTS)) return target;
    if (target.kind !== 'name' && target.kind !== 'field' && target.kind !== 'index') {
      cursor.fail(target.span, 'Only a variable, a field or an element can be assigned to');
    }
    const operator = cursor.next().text.slice(0, -1) || undefined;
    return { kind: 'assign', target, operator, value: this.expression(), span: span() };
  }

  private import(start: Token): Node {
    const { cursor } = this;
    const opener = cursor.eat('{');
    const names = opener ? cursor.list(opener, '}', () => this.declared()) : [];
    if (opener) cursor.expect('from');
    const path = bytesToText(this.plainString('the path of a module'));
    const alias = !opener && cursor.eat('as') ? this.declared() : undefined;
    return { kind: 'import', span: cursor.spanFrom(start), path, alias, names };
  }
}
