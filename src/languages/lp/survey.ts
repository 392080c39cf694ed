import { type Body, isName, type Name, walk } from './ast.js';

/** The names that appear anywhere in a program, gathered before any of it is translated. */
export class Survey {
  /** Those of the methods that classes define. */
  readonly methods = new Set<string>();
  /** Those of the members that are private or protected. */
  readonly restricted = new Set<string>();
  /** Those that follow a dot. */
  readonly attributes = new Set<string>();
  /** Those that `global` declares. */
  readonly globals: Name[] = [];
  /** Whether the program can make an iterator, with `iter` or with a `__next__` method. */
  mayIterateLazily = false;

  add(body: Body): void {
    walk(body, (node) => {
      this.mayIterateLazily ||=
        (node.kind === 'call' && isName(node.callee, 'iter')) ||
        (node.kind === 'def' && node.name.text === '__next__');
      if (node.kind === 'attribute') this.attributes.add(node.name.text);
      if (node.kind === 'outer' && node.word === 'global') this.globals.push(...node.names);
      if (node.kind === 'def' && node.access) this.restricted.add(node.name.text);
      for (const target of node.kind === 'assign' && node.access ? node.targets : []) {
        if (target.kind === 'name' || target.kind === 'attribute')
          this.restricted.add(target.kind === 'name' ? target.text : target.name.text);
      }
      for (const member of node.kind === 'class' ? node.body : [])
        if (member.kind === 'def') this.methods.add(member.name.text);
      return true;
    });
  }
}
