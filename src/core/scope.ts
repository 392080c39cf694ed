/** One level of a front end's symbol table. An entry is whatever it needs to know about a name. */
export class Scope<Entry> {
  readonly entries = new Map<string, Entry>();

  constructor(readonly parent?: Scope<Entry>) {}

  define<Defined extends Entry>(name: string, entry: Defined): Defined {
    this.entries.set(name, entry);
    return entry;
  }

  find(name: string): Entry | undefined {
    return this.entries.get(name) ?? this.parent?.find(name);
  }

  /** Every name in sight, for hints. */
  names(): string[] {
    return [...this.entries.keys(), ...(this.parent?.names() ?? [])];
  }

  /** Gives a function that forgets what is defined from now on: a REPL entry may be rejected. */
  checkpoint(): () => void {
    const saved = [...this.entries];
    return () => {
      this.entries.clear();
      for (const [name, entry] of saved) this.entries.set(name, entry);
    };
  }
}
