// The top level of one program. A function is translated once something refers to it, and a generic
// one again for each set of type arguments, so a program holds only the code that it can reach.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import { FUNCTION } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import type { Node, Of } from './ast.js';
import { NO_TYPE_ARGUMENTS, type TypeArguments, TypeReader } from './definitions.js';
import { translateFunction } from './functions.js';
import type { Declared, Module } from './module.js';
import { failure } from './rows.js';
import { initialValue } from './statements.js';
import type { Translator, Variable } from './translator.js';
import { describe, kindsOf, type Signature } from './types.js';

/** Past this, a function such as `f(x: T)` that calls `(f [x])` is taken to go on for ever. */
const MAX_INSTANCES = 200;

export class Linkage {
  private globals = new Map<Node, Variable>();
  private instances = new Map<Node, ReadonlyMap<string, Binding>>();
  private readonly signatures = new Map<Node, Signature>();
  private shared = new Map<object, Binding>();
  /** Globals that get their values after the functions are declared. */
  private readonly late = new Set<Binding>();
  private pending: (() => Expr)[] = [];
  private declarations: Expr[] = [];
  private statements: Expr[] = [];

  constructor(private readonly translator: Translator) {}

  signatureOf({ node, module }: Declared<'function'>, typeArguments?: TypeArguments): Signature {
    const isGeneric = typeArguments !== undefined && typeArguments.size > 0;
    let signature = isGeneric ? undefined : this.signatures.get(node);
    if (signature) return signature;
    const reader = new TypeReader(module, this.translator.context.faults, typeArguments);
    signature = reader.signature(node.routine);
    if (!isGeneric) this.signatures.set(node, signature);
    return signature;
  }

  functionOf(
    symbol: Declared<'function'>,
    typeArguments: TypeArguments = NO_TYPE_ARGUMENTS,
  ): Binding {
    const { translator } = this;
    const { node, module } = symbol;
    const key = typeArguments.size === 0 ? '' : [...typeArguments.values()].map(describe).join();
    const instances = this.instances.get(node);
    const known = instances?.get(key);
    if (known) return known;
    const binding = new Binding(node.name.text, node.name, FUNCTION);
    if ((instances?.size ?? 0) >= MAX_INSTANCES || key.length > MAX_INSTANCES * 10) {
      const message = `\`${node.name.text}\` is used with ever more types`;
      translator.context.faults.error('too-generic', node.name, message);
      return binding;
    }
    this.instances.set(node, new Map(instances).set(key, binding));
    this.pending.push(() =>
      translator.at(translator.topOf(module, typeArguments), () => {
        const signature = this.signatureOf(symbol, typeArguments);
        const { expr } = translateFunction(translator, binding.name, node.routine, signature);
        return core.declare(node.span, binding, expr);
      }),
    );
    return binding;
  }

  get isAlwaysSet(): boolean {
    return this.late.size === 0;
  }

  isTranslated(node: Node): boolean {
    return this.instances.has(node);
  }

  variableOf({ node }: Declared<'let'>): Variable | undefined {
    return this.globals.get(node);
  }

  read(span: Span, { binding }: Variable): Expr {
    if (!this.late.has(binding)) return core.read(span, binding);
    return core.read(span, binding, failure(span, `${binding.name} is used before it has a value`));
  }

  /** A variable of the compiler's own, one for each `owner`, that starts as nil. */
  sharedVariable(owner: Span, name: string): Binding {
    let binding = this.shared.get(owner);
    if (binding === undefined) {
      this.shared.set(owner, (binding = new Binding(name)));
      this.declarations.push(core.declare(owner, binding, core.nil(owner)));
    }
    return binding;
  }

  addGlobals(module: Module): void {
    for (const node of module.declarations('let')) this.addGlobal(module, node);
  }

  addGlobal(module: Module, node: Of<'let'>): Variable {
    const { translator } = this;
    const { span, name, isMutable } = node;
    const { expr, type } = translator.at(translator.topOf(module), () =>
      initialValue(translator, node),
    );
    const binding = new Binding(name.text, name, kindsOf(type));
    if (this.pending.length === 0 && this.statements.length === 0) {
      this.declarations.push(core.declare(span, binding, expr));
    } else {
      this.late.add(binding);
      this.declarations.push(core.declare(span, binding));
      this.statements.push(core.assign(span, binding, expr));
    }
    const variable: Variable = { binding, type, origin: isMutable ? 'let mut' : 'let' };
    this.globals.set(node, variable);
    return variable;
  }

  addStatement(statement: Expr): void {
    this.statements.push(statement);
  }

  /** The top level, with all that has been referred to since the last call. */
  finish(span: Span): Expr {
    const functions: Expr[] = [];
    for (const translate of this.pending) functions.push(translate());
    functions.sort((a, b) => a.span.start - b.span.start);
    const body = this.declarations.concat(functions, this.statements);
    [this.pending, this.declarations, this.statements] = [[], [], []];
    return core.block(span, body);
  }

  /** Gives a function that forgets what is added from now on. */
  checkpoint(): () => void {
    const globals = new Map(this.globals);
    const instances = new Map(this.instances);
    const shared = new Map(this.shared);
    return () => {
      [this.globals, this.instances, this.shared] = [globals, instances, shared];
      [this.pending, this.declarations, this.statements] = [[], [], []];
    };
  }
}
