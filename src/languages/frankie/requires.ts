// `require` runs a file in the one shared scope. Files named by plain strings are compiled in.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Context, ForeignModule } from '../../program/front-end.js';
import type { Source, Span } from '../../source/source.js';
import { childrenOf, type Node, type Of, plainText } from './ast.js';
import * as ops from './operators.js';
import { parse } from './parser.js';
import { isConstantName } from './scopes.js';

export interface File {
  readonly source: Source;
  readonly body: readonly Node[];
  /** Files that it requires as a statement of its own top level. */
  readonly needs: File[];
  /** For a file that is required from a branch, a loop or a function: what loads it, once. */
  loader?: Binding;
  isTranslated: boolean;
}

export class Requires {
  readonly files = new Map<Source, File>();
  readonly foreign: { readonly specifier: string; readonly module: ForeignModule }[] = [];
  /** The constants that are set in one place that runs once, so that they need no guard. */
  readonly plainConstants = new Set<Node>();
  /** Every path that a `require` spells out. */
  readonly named = new Set<string>();
  private readonly constants = new Map<string, Node | undefined>();
  private readonly targets = new Map<Node, File>();

  /** @param isOpen Whether files are loaded as the program runs, so that none is compiled in. */
  constructor(
    private readonly context: Context,
    private readonly isOpen: boolean,
  ) {}

  /** Reads a program's first file, and every file that it can be seen to need. */
  survey(entry: Source): File {
    const file = this.add(entry, entry);
    for (const path of this.context.settings.include ?? []) {
      const source = this.context.files.read(path);
      if (source) this.defer(this.add(source, entry));
    }
    for (const node of this.constants.values())
      if (node && !this.isOpen) this.plainConstants.add(node);
    return file;
  }

  /** @param inline Translates a file's statements. */
  translate(node: Of<'require'>, path: () => Expr, inline: (file: File) => Expr): Expr {
    const { span } = node;
    const text = plainText(node.path);
    if (text !== undefined && this.context.isForeign(text)) return core.nil(span);
    if (this.isOpen) return core.apply(span, ops.requireLate, [path()]);
    const file = this.targets.get(node);
    if (file?.loader) return core.call(span, core.read(span, file.loader), []);
    if (file) return file.isTranslated ? core.nil(span) : inline(file);
    const choices = [...this.files.values()].flatMap(({ source, loader }) => {
      return loader ? [core.literal(span, source.path), core.read(span, loader)] : [];
    });
    return core.apply(span, ops.requireIncluded, [path(), core.list(span, choices)]);
  }

  /** The declarations of the loaders, for the start of the program. */
  loaders(inline: (file: File) => Expr): Expr[] {
    const deferred = [...this.files.values()].flatMap((file) =>
      file.loader ? { file, loader: file.loader } : [],
    );
    return deferred.flatMap(({ file, loader }) => {
      // An empty span keeps traces from calling the file's top level a function.
      const span = file.source.span(0);
      const isLoaded = new Binding('isLoaded');
      const load = core.block(span, [
        core.assign(span, isLoaded, core.literal(span, true)),
        inline(file),
        core.nil(span),
      ]);
      const body = core.branch(span, core.read(span, isLoaded), core.nil(span), load);
      return [
        core.declare(span, isLoaded, core.literal(span, false)),
        core.declare(span, loader, core.func(span, { name: loader.name, params: [], body })),
      ];
    });
  }

  private add(source: Source, entry: Source): File {
    const known = this.files.get(source);
    if (known) return known;
    const file: File = {
      source,
      body: parse(source, this.context.faults),
      needs: [],
      isTranslated: false,
    };
    this.files.set(source, file);
    const visit = (node: Node | undefined, runsOnce: boolean): void => {
      if (node === undefined) return;
      if (node.kind === 'require') this.noteRequire(node, runsOnce, file, entry);
      if (
        node.kind === 'assign' &&
        node.target.kind === 'name' &&
        isConstantName(node.target.text)
      ) {
        const { text } = node.target;
        if (!node.operator)
          this.constants.set(text, runsOnce && !this.constants.has(text) ? node : undefined);
      }
      const routine = 'routine' in node ? node.routine : 'block' in node ? node.block : undefined;
      for (const child of childrenOf(node)) visit(child, false);
      for (const child of routine?.body ?? []) visit(child, false);
    };
    for (const node of file.body) visit(node, true);
    return file;
  }

  private noteRequire(node: Of<'require'>, runsOnce: boolean, from: File, entry: Source): void {
    const { context } = this;
    const { files } = context;
    const specifier = plainText(node.path);
    if (specifier !== undefined) this.named.add(specifier);
    if (specifier !== undefined && context.isForeign(specifier)) {
      this.foreign.push({ specifier, module: context.importForeign(specifier, node.path.span) });
      return;
    }
    if (this.isOpen) return;
    const name = specifier?.replace(/(\.fk)?$/, '.fk');
    const source = name && files.readFirst([name, files.resolve(files.folderOf(entry), name)]);
    if (!source) return this.noteUnknown(node.path.span, name);
    const file = this.add(source, entry);
    this.targets.set(node, file);
    if (source === entry) return;
    from.needs.push(file);
    if (!runsOnce || from.loader) this.defer(file);
  }

  private noteUnknown(span: Span, name: string | undefined): void {
    const { purpose, faults, settings } = this.context;
    if (purpose === 'run' || purpose === 'test') this.context.runAsSession();
    if (name !== undefined) {
      faults.warning('missing-file', span, `There is no file \`${name}\`, so this will raise`);
    } else if (purpose === 'build' && !settings.include?.length) {
      const hint = 'Name each file that it may load with `--include FILE`.';
      faults.error(
        'dynamic-import',
        span,
        'The file that this requires is only known at run time',
        hint,
      );
    }
  }

  private defer(file: File): File {
    if (file.loader) return file;
    file.loader = new Binding(`require_${file.source.path.replace(/^.*\/|\.fk$/g, '')}`);
    for (const needed of file.needs) this.defer(needed);
    return file;
  }
}
