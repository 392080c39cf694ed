// Ties each name to its variable, in the order of evaluation, and notes how the variable is used.
import { namesIn, type Node, type Of, type Pattern, type Routine, type Script } from './ast.js';
import { featuresOf } from './library.js';
import type { Linker } from './linker.js';
import { noteReplacements } from './moves.js';
import type { Names } from './names.js';
import { OperandResolver } from './operand-resolver.js';
import { mentionOf, parentOf, variableOf } from './paths.js';
import { checkStrictly } from './strict.js';
import type { Mention, Variable } from './variables.js';

export class Resolver extends OperandResolver {
  private isInTask = false;

  constructor(
    linker: Linker,
    names: Names,
    private readonly script: Script,
  ) {
    super(linker, names);
  }

  topLevel(): void {
    this.statements(this.script.statements);
  }

  definitions(): void {
    const { functions, methods, tests } = this.script;
    for (const { routine } of [...functions, ...methods]) this.routine(routine);
    if (['test', 'check'].includes(this.linker.context.purpose)) {
      for (const test of tests) this.routine(test);
      this.survey.exits.entries.push(...tests);
    }
  }

  visit(node: Node | undefined, use: Mention['use'] = 'whole'): void {
    if (node === undefined) return;
    this.resolve(node, use);
    this.survey.tags.nodes.push(node);
    const mention = mentionOf(node);
    if (mention) mention.place = node;
    if (this.script.isStrict)
      checkStrictly(node, this.linker.context.faults, this.isInTask && this.names);
  }

  private resolve(node: Node, use: Mention['use']): void {
    const { names, survey } = this;
    switch (node.kind) {
      case 'literal':
        if (typeof node.value === 'string') survey.words.add(node.value);
        return;
      case 'name':
        return this.name(node, use, false);
      case 'template':
        return this.all(node.parts);
      case 'array':
      case 'tuple':
        return this.all(this.inOrderOfUse(node.items));
      case 'struct':
        return this.all(this.inOrderOfUse(node.fields.map(({ content }) => content)));
      case 'scoped':
        for (const feature of featuresOf(`${node.owner}::${node.name}`)) survey.note(feature);
        if (node.args) survey.calls.push({ callee: node.name, args: node.args });
        else survey.scopedValues.add(node.name);
        return this.operands(node.args ?? [], () => this.exit({ scoped: node.name }));
      case 'closure':
        return this.routine(node.routine);
      case 'spread':
      case 'unary':
        return this.visit(node.value, 'part');
      case 'unwrap':
        this.visit(node.value);
        return void survey.returns.push(names.moment().time);
      case 'binary':
        return this.binary(node);
      case 'range':
        return this.all([node.from, node.to]);
      case 'field':
      case 'index':
        return this.path(node, use === 'change' ? use : 'part');
      case 'method':
        return this.method(node);
      case 'call':
        return this.call(node);
      case 'block':
        return names.inBlock(() => this.statements(node.body));
      case 'if':
        return this.branching((arm) => {
          for (const { test, body } of node.arms) {
            this.visit(test);
            arm(body);
          }
          arm(node.otherwise);
        });
      case 'try':
        names.with({ guard: node }, () => this.visit(node.body));
        return names.inBlock(() => (names.declare(node.error), this.visit(node.handler)));
      case 'match':
        return this.match(node);
      case 'scope':
        return this.scope(node);
      case 'select':
        this.all([...node.arms.map(({ channel }) => channel), node.timeout?.delay]);
        this.exit({ needs: 'tasks' });
        for (const arm of node.arms)
          names.inBlock(() => (names.declare(arm.name), this.visit(arm.body)));
        return this.all([node.timeout?.body, node.otherwise]);
      case 'retag':
        this.all([node.contract, ...(node.except ?? [])]);
        return this.retagged(node.target, node.action === 'freeze');
      case 'anneal':
        this.visit(node.transform);
        return this.retagged(node.target, false);
      case 'during':
        survey.note('fluids');
        this.retagged(node.target, false);
        // The phase is put back on every way out.
        names.with({ guard: node }, () => this.visit(node.body));
        return this.retagged(node.target, false);
      case 'let':
        return this.binding(node);
      case 'assign':
        return this.assignment(node);
      case 'for':
        return this.holding(node.items, 'part', () =>
          names.with({ loop: node }, () => {
            if (node.items.kind !== 'range') this.exit({ needs: 'iterators' });
            names.inBlock(() => (names.declare(node.name), this.visit(node.body)));
          }),
        );
      case 'while':
        return names.with({ loop: node }, () => this.all([node.test, node.body]));
      case 'return':
        this.visit(node.value);
        if (names.routine && node.value) (names.routine.results ??= []).push(node.value);
        return void survey.returns.push(names.moment().time);
      case 'defer':
        return names.with({ isDeferred: true }, () => this.visit(node.body));
      case 'import':
        this.exit({ isFile: true });
        return this.linker.import(node, names);
      case 'jump':
        survey.jumps.push(names.moment().time);
    }
  }

  private statements(nodes: readonly Node[]): void {
    this.names.inRegion((region) => {
      this.all(nodes);
      region.returns = nodes.some(({ kind }) => kind === 'return');
    });
    noteReplacements(this.survey, nodes);
  }

  /** Resolves a branch, of whose arms only one runs. */
  private branching(resolve: (arm: (body: Node | undefined) => void) => void): void {
    const end = { time: Infinity };
    resolve((body) => this.names.inRegion(() => this.visit(body), end));
    end.time = this.names.clock.time;
  }

  /** A closure that a builtin method calls, or that is only called by its name, does not outlive its block. */
  protected callback(routine: Routine, user: { method: string } | { holder?: Variable }): void {
    const captured: Variable[] = [];
    const outer = this.names.captured;
    const isInsideClosure = outer === undefined && this.names.routine?.name === '<closure>';
    this.routine(routine, captured);
    this.survey.callbacks.push({ ...user, routine, captured });
    for (const variable of captured) {
      if (variable.owner === this.names.routine) continue;
      if (outer) outer.push(variable);
      else variable.outlivesBlock ||= isInsideClosure;
    }
  }

  private routine(routine: Routine, captured?: Variable[]): void {
    const { names, survey } = this;
    const place = {
      routine,
      captured,
      region: undefined,
      loop: undefined,
      guard: undefined,
      isDeferred: false,
    };
    survey.routines.push(routine);
    names.with(place, () =>
      names.inBlock(() => {
        for (const { name, type, default: value } of routine.params) {
          this.visit(value);
          const variable = names.declare(name);
          variable.isParam = true;
          variable.type = type?.name;
          if (type?.phase === undefined) continue;
          names.mention(variable, 'part');
          survey.note('fluids');
        }
        if (routine.rest) names.declare(routine.rest);
        for (const { kind, test } of routine.contracts ?? []) {
          if (kind === 'ensure' && test.kind === 'closure')
            this.callback(test.routine, { method: 'ensure' });
          else names.with({ isDeferred: kind === 'ensure' }, () => this.visit(test));
        }
        this.visit(routine.body);
        (routine.results ??= []).push(routine.body);
      }),
    );
  }

  private match(node: Of<'match'>): void {
    const { names, survey } = this;
    if (node.arms.some(({ phase }) => phase)) survey.note('fluids');
    this.holding(node.subject, 'whole', () =>
      this.branching((arm) => {
        for (const { pattern, guard, body } of node.arms) {
          names.inBlock(() => (this.pattern(pattern), this.visit(guard), arm(body)));
          for (const { variable } of namesIn(pattern)) survey.flow(node.subject, variable);
        }
      }),
    );
  }

  private pattern(pattern: Pattern): void {
    if (pattern.kind === 'bind') this.names.declare(pattern.name);
    else if (pattern.kind === 'equal') this.visit(pattern.value);
    else if (pattern.kind === 'between') this.all([pattern.from, pattern.to]);
    else if (pattern.kind === 'fields')
      for (const { content } of pattern.fields) this.pattern(content);
    else if (pattern.kind !== 'any') for (const item of pattern.items ?? []) this.pattern(item);
  }

  private scope(node: Of<'scope'>): void {
    const { names, isInTask } = this;
    if (node.tasks.length > 0) this.survey.note('tasks');
    names.inBlock(() => {
      this.all(node.body);
      node.visible = names.locals();
      this.isInTask = true;
      for (const task of node.tasks) this.callback(task, { method: 'spawn' });
      this.isInTask = isInTask;
      this.exit({});
    });
  }

  /** A phase form changes a variable that it is given by name. `freeze` also locks a member. */
  private retagged(target: Node, takesMember: boolean): void {
    const isMember = takesMember && target.kind !== 'method' && parentOf(target)?.kind === 'name';
    const isModule = isMember && target.kind === 'field' && this.member(target, false);
    if (!isModule) this.visit(target, target.kind === 'name' || isMember ? 'change' : 'whole');
    this.access(target);
    this.survey.note('locks');
    this.survey.changes.push(this.names.clock.time);
    this.exit({});
  }

  private binding(node: Of<'let'>): void {
    const { names, survey } = this;
    const { pattern, value } = node;
    if (value.kind === 'closure') {
      // A closure can call itself by the name that it is bound to.
      this.pattern(pattern);
      if (pattern.kind === 'bind') this.callback(value.routine, { holder: pattern.name.variable });
      else this.visit(value);
    } else {
      this.visit(value);
      value.held = names.extent();
      this.pattern(pattern);
    }
    if (node.phase === 'crystal') {
      survey.note('locks');
      this.access(value);
    }
    for (const name of namesIn(pattern)) {
      const variable = name.variable as Variable;
      variable.phase = node.phase;
      survey.flow(value, variable);
      // A global that is declared again is the same variable.
      if (variable.isGlobal) names.mention(variable, 'assign');
    }
  }

  private assignment({ target, operator, value }: Of<'assign'>): void {
    if (target.kind !== 'name') return this.path(target, 'change', () => this.visit(value));
    this.visit(value);
    const variable = this.names.find(target);
    if (variable === undefined) return this.unbound(target);
    if (operator === undefined) this.survey.flow(value, variable);
    target.mention = this.names.mention(variable, 'assign');
    variable.writes++;
    // In `a = step(a)` the closure may want the value for its own.
    const isThreaded =
      value.kind === 'call' && value.args.some((arg) => variableOf(arg) === variable);
    variable.wantsOwnership ||= isThreaded && variableOf(value.callee)?.routines.length === 0;
  }
}
