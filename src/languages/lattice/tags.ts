// Finds which scalars must travel in a box with their phase, by following each question about a
// phase back to where the value may come from. Only what it marks ever holds a box, so a program
// that asks nothing has none.
import { keepsLastArgument } from '../../../runtime/languages/lattice/methods.js';
import { namesIn, type Node, type Of, type Pattern, type Routine, type TypeName } from './ast.js';
import { isBuiltin } from './library.js';
import { isMutator } from './methods.js';
import { append, type Survey } from './survey.js';
import { builtinCalledBy, variableOf } from './paths.js';
import type { Variable } from './variables.js';

/** Which phases can be told apart: any, or just those that `send` refuses. */
export type Tagging = 'all' | 'unsendable';

/** An expression, a variable, the result of a function, or the pool. */
export interface Carrier {
  tagging?: Tagging;
}

const SCALAR_TYPE = /^(Int|Float|Number|String|Bool|Nil|Unit|Range|Fn|Closure|Channel|Iterator)$/;
/** The builtin methods that give a value which was stored or passed earlier. */
const GIVING = /^(get|deref|first|last|pop|remove_at|find|reduce|min|max|next|recv)$/;

/** Whether a builtin function keeps its first argument, and so its phase. */
const keepsFirstArgument = (builtin: string): boolean =>
  /^(error|pipe|repeat_iter|Ref::new)$/.test(builtin);

export class Tags {
  /** All that is not followed one by one: containers, channels, and calls of unknown functions. */
  readonly pool: Carrier = {};
  /** Whether anything at all holds a box. */
  isUsed = false;
  /** The resolver fills this. */
  readonly nodes: Node[] = [];
  private readonly sources = new Map<Carrier, Carrier[]>();
  private readonly asked: [Carrier, Tagging][] = [];

  constructor(private readonly survey: Survey) {}

  /** Marks the code that has been resolved since the last time. */
  conclude(variables: readonly Variable[], routines: readonly Routine[]): void {
    const { survey, pool, asked, sources } = this;
    const nodes = this.nodes.splice(0);
    if (!survey.uses('fluids') && !survey.uses('locks')) return;
    for (const routine of routines) this.linkRoutine(routine);
    for (const node of nodes) this.link(node);
    for (const variable of variables) {
      if (survey.isOpen || survey.watched.has(variable.name)) asked.push([variable, 'all']);
    }
    if (survey.isOpen) asked.push([pool, 'all']);
    // An open program goes on with what its earlier pieces marked.
    for (const [carrier, given] of sources) {
      for (const source of carrier.tagging ? given : []) asked.push([source, 'all']);
    }
    for (const [carrier, tagging] of asked) {
      if (carrier.tagging === tagging || carrier.tagging === 'all') continue;
      carrier.tagging = tagging;
      this.isUsed = true;
      const given = isNode(carrier) ? this.originsOf(carrier) : sources.get(carrier);
      for (const source of given ?? []) asked.push([source, tagging]);
    }
    asked.length = 0;
    sources.clear();
  }

  /** Whether `node` has to unbox what it reads, since nothing asks for its phase. */
  unboxes(node: Node): boolean {
    return this.isUsed && !node.tagging && this.originsOf(node).some(({ tagging }) => tagging);
  }

  /** What the value of `node` has its phase from. */
  private originsOf(node: Node): Carrier[] {
    const { pool } = this;
    switch (node.kind) {
      case 'name':
        return present([variableOf(node)]);
      case 'block':
        return node.body.slice(-1);
      case 'if':
        return present([...node.arms.map(({ body }) => body), node.otherwise]);
      case 'match':
        return node.arms.map(({ body }) => body);
      case 'select':
        return present([...node.arms.map(({ body }) => body), node.timeout?.body, node.otherwise]);
      case 'scope':
        return node.tasks.length > 0 ? [] : node.body.slice(-1);
      case 'try':
        return [node.body, node.handler];
      case 'binary':
        return /^(&&|\|\||\?\?)$/.test(node.operator) ? [node.left, node.right] : [];
      case 'field':
        return [node.member ?? pool];
      case 'index':
      case 'unwrap':
        return [pool];
      case 'scoped':
        return this.isStatic(node) ? [pool] : [];
      case 'method':
        if (node.member) return this.resultsOf(node.member, node);
        return GIVING.test(node.name) || this.survey.mayDefine(node.name) ? [pool] : [];
      case 'call':
        return node.meaning ? [node.meaning] : this.resultsOf(variableOf(node.callee), node);
      default:
        return [];
    }
  }

  private resultsOf(callee: Variable | undefined, call: Of<'call' | 'method'>): Carrier[] {
    const builtin = builtinCalledBy(call);
    if (builtin === 'clone' || builtin === 'identity') return call.args.slice(0, 1);
    if (builtin !== undefined) return builtin === 'pipe' ? [this.pool] : [];
    return [callee?.routine?.isDirect ? callee.routine : this.pool];
  }

  private linkRoutine(routine: Routine): void {
    const { pool } = this;
    if (mayBeScalar(routine.result)) {
      this.feed(routine, routine.results ?? []);
      if (!routine.isDirect) this.feed(pool, [routine]);
    }
    for (const { name, type, default: value } of routine.params) {
      const variable = name.variable as Variable;
      if (!mayBeScalar(type)) continue;
      if (type?.phase) this.asked.push([variable, 'all']);
      this.feed(variable, [value, routine.isDirect ? undefined : pool]);
    }
  }

  private link(node: Node): void {
    const { pool, asked } = this;
    switch (node.kind) {
      case 'name':
        if (node.text === 'phase_of' && !node.mention) asked.push([pool, 'all']);
        return;
      case 'array':
      case 'tuple':
        return this.feed(pool, node.items);
      case 'struct':
        return this.feed(
          pool,
          node.fields.map(({ content }) => content),
        );
      case 'scoped':
        if (this.isStatic(node) || this.survey.enums.has(node.owner))
          this.feed(pool, node.args ?? []);
        else if (keepsFirstArgument(`${node.owner}::${node.name}`))
          this.feed(pool, [node.args?.[0]]);
        return;
      case 'call':
        return node.meaning ? undefined : this.linkCall(variableOf(node.callee), node);
      case 'method':
        return node.member ? this.linkCall(node.member, node) : this.linkMethod(node);
      case 'let':
        return node.phase ? undefined : this.linkPattern(node.pattern, node.value);
      case 'assign':
        return node.operator
          ? undefined
          : this.feed(node.target.kind === 'name' ? variableOf(node.target) : pool, [node.value]);
      case 'match':
        if (node.arms.some(({ phase }) => phase)) asked.push([node.subject, 'all']);
        for (const { pattern } of node.arms) this.linkPattern(pattern, node.subject);
        return;
      case 'for':
        return node.items.kind === 'range' ? undefined : this.feed(node.name.variable, [pool]);
      case 'select':
        for (const { name } of node.arms) this.feed(name.variable, [pool]);
        return;
      case 'anneal':
      case 'during':
        return void asked.push([node.target, 'all']);
      case 'import':
        for (const { text, variable } of node.names)
          this.feed(variable, [node.module?.export(text)]);
        if (node.module?.table) this.feed(pool, node.module.exports());
    }
  }

  private linkPattern(pattern: Pattern, value: Node): void {
    for (const { variable } of namesIn(pattern))
      this.feed(variable, [pattern.kind === 'bind' ? value : this.pool]);
  }

  private linkCall(callee: Variable | undefined, call: Of<'call' | 'method'>): void {
    const { args } = call;
    const builtin = builtinCalledBy(call);
    if (builtin === 'phase_of' && args.length === 1) this.asked.push([args[0], 'all']);
    else if (builtin !== undefined)
      this.feed(this.pool, keepsFirstArgument(builtin) ? [args[0]] : []);
    else if (!callee?.routine?.isDirect) this.feed(this.pool, args);
    else {
      for (const [at, { name, type }] of callee.routine.params.entries())
        if (mayBeScalar(type)) this.feed(name.variable, [args[at]]);
      this.feed(this.pool, args.slice(callee.routine.params.length));
    }
  }

  private linkMethod({ object, name, args }: Of<'method'>): void {
    const { survey, pool } = this;
    const mayBeUsers = survey.mayDefine(name);
    this.feed(pool, mayBeUsers ? args : keepsLastArgument(name) ? args.slice(-1) : []);
    if (survey.extendsBuiltins(name) && !isMutator(name, args.length)) this.feed(pool, [object]);
    if (name === 'send' && args.length === 1 && survey.uses('channels'))
      this.asked.push([mayBeUsers ? pool : args[0], 'unsendable']);
  }

  /** Whether `Owner::name` is a function of an `impl`. */
  private isStatic({ owner, name }: Of<'scoped'>): boolean {
    const { isOpen, methods } = this.survey;
    return (
      (isOpen && !isBuiltin(`${owner}::${name}`)) ||
      !!methods.get(name)?.some((method) => method.owner === owner)
    );
  }

  private feed(carrier: Carrier | undefined, sources: readonly (Carrier | undefined)[]): void {
    if (carrier) for (const source of present(sources)) append(this.sources, carrier, source);
  }
}

const isNode = (carrier: Carrier): carrier is Node => 'kind' in carrier;

const present = (carriers: readonly (Carrier | undefined)[]): Carrier[] =>
  carriers.filter((carrier) => carrier !== undefined);

function mayBeScalar(type: TypeName | undefined): boolean {
  return !type?.item && (type?.name === undefined || SCALAR_TYPE.test(type.name));
}
