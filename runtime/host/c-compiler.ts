// The system's C compiler and pkg-config. Nothing here installs anything.
import type { SpawnSyncReturns } from 'node:child_process';
import { Fault } from '../values/errors.js';
import { cacheFolder, isPrivateFolder } from './cache-folder.js';
import { builtin } from './node.js';

/** C text that travels inside a program, and how to make a shared library of it. */
export interface CBuild {
  /** What messages call it. */
  readonly name: string;
  /** Byte strings, by relative path. */
  readonly files: Readonly<Record<string, string>>;
  /** The compiler's arguments, sources included. It runs in a folder that holds `files`. */
  readonly args: readonly string[];
  /** Given the compiler's complaints, other files to try, if there is hope. */
  readonly mend?: (complaints: string) => CBuild['files'] | undefined;
}

/** Compiles unless the cache has the result, and gives `load` a file that may not outlive it. */
export function withCompiled<Loaded>(build: CBuild, load: (file: string) => Loaded): Loaded {
  const [fs, { join }] = [builtin('fs'), builtin('path')];
  const cache = privateCache();
  const identity = [
    build.name,
    build.files,
    build.args,
    compiler(),
    process.platform,
    process.arch,
  ];
  const digest = builtin('crypto').createHash('sha256').update(JSON.stringify(identity));
  const cached = cache && join(cache, `c-${digest.digest('hex').slice(0, 32)}.so`);
  if (cached && fs.existsSync(cached)) return load(cached);
  // Each run builds in a folder of its own, and publishes with one rename.
  const folder = fs.mkdtempSync(join(cache ?? builtin('os').tmpdir(), 'koine-c-'));
  try {
    const output = join(folder, 'library.so');
    compile(build, join(folder, 'source'), output);
    if (cached) fs.renameSync(output, cached);
    return load(cached ?? output);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function privateCache(): string | undefined {
  const folder = cacheFolder();
  if (folder === undefined) return undefined;
  try {
    const fs = builtin('fs');
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    return isPrivateFolder(folder) ? fs.realpathSync(folder) : undefined;
  } catch {
    return undefined;
  }
}

const compiler = (): string[] => (process.env.CC?.trim() || 'cc').split(/\s+/);

function compile({ name, files, args, mend }: CBuild, folder: string, output: string): void {
  const [fs, { dirname, join }] = [builtin('fs'), builtin('path')];
  const [command, ...own] = compiler();
  // A library's calls of its own functions must not reach those that Node or libc export.
  const binding =
    process.platform === 'darwin' ? '-Wl,-undefined,dynamic_lookup' : '-Wl,-Bsymbolic';
  const all = [...own, '-shared', '-fPIC', '-O2', binding, '-o', output, ...args];
  let complaints = '';
  for (let next: typeof files | undefined = files; next; next = mend?.(complaints)) {
    for (const [path, bytes] of Object.entries(next)) {
      fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
      fs.writeFileSync(join(folder, path), bytes, 'latin1');
    }
    const { error, status, stderr } = run(command, all, folder);
    if (error) {
      const advice = installAdvice('build-essential');
      throw new Fault(
        'unavailable',
        `${name} needs the C compiler ${command}: ${advice}, or set CC`,
      );
    }
    if (status === 0) return;
    complaints = stderr.trimEnd();
  }
  throw new Fault('unavailable', `the C code of ${name} does not compile:\n${complaints}`);
}

function run(command: string, args: readonly string[], cwd?: string): SpawnSyncReturns<string> {
  // Complaints are read as well as shown, so they must be in English.
  const env = { ...process.env, LC_ALL: 'C' };
  const options = { cwd, env, input: '', encoding: 'utf8', maxBuffer: Infinity } as const;
  return builtin('child_process').spawnSync(command, args, options);
}

/** What pkg-config tells a compiler about a package. */
export function packageFlags(name: string, part: 'cflags' | 'libs', install?: string): string[] {
  const { error, status, stdout } = run('pkg-config', [`--${part}`, '--', name]);
  if (error) {
    const advice = installAdvice('pkg-config');
    throw new Fault('unavailable', `finding the C library ${name} needs pkg-config: ${advice}`);
  }
  if (status !== 0) throw missingLibrary(name, install);
  return (stdout.match(/(?:\\.|\S)+/g) ?? []).map((word) => word.replace(/\\(.)/g, '$1'));
}

export function missingLibrary(name: string, install?: string): Fault {
  const usual = `lib${name.toLowerCase().replace(/^lib|\.(so|dylib)\b.*/g, '')}-dev`;
  const advice = install ? installAdvice(install) : `install its package, probably ${usual}`;
  return new Fault('unavailable', `cannot find the C library ${name}: ${advice}`);
}

function installAdvice(name: string): string {
  return `install the package ${name} (so called on Debian and Ubuntu)`;
}
