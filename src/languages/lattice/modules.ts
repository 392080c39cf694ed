// Finding and reading the files that a program imports. All of them are compiled in.
import { Binding } from '../../core/binding.js';
import { Scope } from '../../core/scope.js';
import type { Context, ForeignModule } from '../../program/front-end.js';
import type { Source, Span } from '../../source/source.js';
import type { Script } from './ast.js';
import dotenv from './shipped/dotenv.lat';
import fn from './shipped/fn.lat';
import orm from './shipped/orm.lat';
import test from './shipped/test.lat';
import validate from './shipped/validate.lat';
import { BUILTIN_MODULES } from './library.js';
import { parse } from './parser.js';
import { Variable } from './variables.js';

const SHIPPED = new Map(Object.entries({ dotenv, fn, orm, test, validate }));

export class File {
  /** Runs its statements, once. */
  readonly loader: Binding;
  readonly isLoaded = new Binding('isLoaded');
  isImported = false;

  /** @param module The one whose top-level names it declares. */
  constructor(
    readonly source: Source,
    readonly script: Script,
    readonly module: Module,
  ) {
    this.loader = new Binding(`load_${source.path.replace(/^.*\/|\.lat$/g, '')}`);
  }
}

/** A file with those that it requires, a builtin module, or one in another language. */
export class Module {
  readonly globals = new Scope<Variable>();
  readonly files: File[] = [];
  foreign: ForeignModule | undefined;
  /** Holds its exports as a Map, if anything needs more than single names. */
  table: Binding | undefined;

  /** The names that importers see. */
  exports(): Variable[] {
    return [...this.globals.entries.keys()].flatMap((name) => this.export(name) ?? []);
  }

  export(name: string): Variable | undefined {
    return this.isPublic(name) ? this.globals.entries.get(name) : undefined;
  }

  exportsType(name: string): boolean {
    const types = this.files.flatMap(({ script }) => [...script.structs, ...script.enums]);
    return this.isPublic(name) && types.some((type) => type.name === name);
  }

  private isPublic(name: string): boolean {
    const exported = this.files[0]?.script.exported;
    return !name.startsWith('__') && (!exported?.size || exported.has(name));
  }
}

export class Modules {
  private readonly known = new Map<Source | string, Module>();

  /** That of the first file, or for the REPL the working directory. */
  private entryFolder = '';

  constructor(private readonly context: Context) {}

  add(source: Source, module: Module): File {
    this.entryFolder ||= this.context.files.folderOf(source);
    const file = new File(source, parse(source, this.context.faults), module);
    module.files.push(file);
    if (!this.known.has(source)) this.known.set(source, module);
    return file;
  }

  /** @param prepare Is given a file that is new to the program. */
  import(path: string, span: Span, prepare: (file: File) => void): Module | undefined {
    const { context } = this;
    const module = new Module();
    if (context.isForeign(path)) {
      module.foreign = context.importForeign(path, span);
      return module;
    }
    const builtins = BUILTIN_MODULES.get(path);
    for (const [name, builtin] of builtins ?? []) {
      module.globals.define(name, new Variable(name, span)).builtin = builtin;
    }
    const source = builtins ? undefined : this.find(path, span, this.packagePaths(path));
    if (source === undefined) return builtins && module;
    if (!this.known.has(source)) prepare(this.add(source, module));
    const known = this.known.get(source) as Module;
    known.files[0].isImported = true;
    return known;
  }

  find(path: string, span: Span, first: readonly string[] = []): Source | undefined {
    const { files } = this.context;
    const name = withExtension(path);
    const beside = [files.folderOf(span.source), this.entryFolder];
    const found = files.readFirst([...first, name, ...beside.map((at) => files.resolve(at, name))]);
    const shipped = SHIPPED.get(/^(?:\.\.?\/)*lib\/(\w+)\.lat$/.exec(name)?.[1] ?? '');
    if (found || shipped === undefined) return found;
    const home = `koine:lib/${name.replace(/^.*\//, '')}`;
    return files.read(home) ?? files.provide(home, shipped);
  }

  private packagePaths(name: string): string[] {
    if (/[/.]/.test(name)) return [];
    const { files } = this.context;
    const folder = files.resolve(this.entryFolder, 'lat_modules', name);
    const manifest = files.read(files.resolve(folder, 'lattice.toml'))?.text ?? '';
    const entry = /^\s*entry\s*=\s*["'](.+?)["']/m.exec(manifest)?.slice(1) ?? [];
    const inside = ['main.lat', 'src/main.lat', ...entry];
    return [...inside.map((file) => files.resolve(folder, file)), `${folder}.lat`];
  }
}

export function withExtension(path: string): string {
  return path.endsWith('.lat') ? path : `${path}.lat`;
}
