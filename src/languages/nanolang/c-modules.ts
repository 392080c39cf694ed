// Reads the `module.json` beside a file. The C sources that it lists become part of the program,
// with all that they include, so that they travel wherever it does. Nothing is compiled here.
import path from 'node:path';
import type { CModule } from '../../../runtime/host/c-functions.js';
import type { Context } from '../../program/front-end.js';
import type { Files } from '../../program/files.js';

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)[">]/gm;

/** The suffix of the keys that only hold on one system, and its package manager. */
const [SYSTEM, INSTALLER] = process.platform === 'darwin' ? ['macos', 'brew'] : ['linux', 'apt'];

type Manifest = Readonly<Record<string, unknown>>;

/** Nothing, unless the folder has a manifest that mentions C. */
export function readCModule(context: Context, folder: string): CModule | undefined {
  const { files } = context;
  const manifest = readManifest(context, folder);
  if (manifest === undefined) return undefined;
  const list = (key: string): string[] =>
    [manifest[key], manifest[`${key}_${SYSTEM}`]].flat().filter((one) => typeof one === 'string');
  const words = (key: string): string[] => list(key).flatMap((one) => one.match(/\S+/g) ?? []);
  // A flag's relative path is from the module, or from a folder above it such as the project's.
  const locate = (relative: string): string =>
    [...ancestorsOf(folder), files.cwd]
      .map((base) => path.resolve(base, relative))
      .find((candidate) => files.isFolder(candidate)) ?? path.resolve(folder, relative);

  const isLocal = (flag: string): boolean => /^-I[^/]/.test(flag);
  const flags = [...words('cflags'), ...list('include_dirs').map((one) => `-I${one}`)];
  const searched = [folder, ...flags.filter(isLocal).map((flag) => locate(flag.slice(2)))];
  const sources = [...list('c_sources'), ...list('shared_c_sources')].map((one) =>
    path.resolve(folder, one),
  );
  const headers = list('headers');
  const packages = list('pkg_config');
  const linkFlags = [
    ...words('ldflags').map((flag) => (/^-L./.test(flag) ? `-L${locate(flag.slice(2))}` : flag)),
    ...list('system_libs').map((one) => `-l${one}`),
    ...(SYSTEM === 'macos' ? list('frameworks').flatMap((one) => ['-framework', one]) : []),
  ];
  if (sources.length + headers.length + packages.length + linkFlags.length === 0) return undefined;

  const texts = gather(files, sources, headers, searched);
  const root = commonFolder([...searched, ...[...texts.keys()].map((file) => path.dirname(file))]);
  const inside = (file: string): string => `./${path.relative(root, file)}`;
  const install = manifest.install as Record<string, Manifest | undefined> | null | undefined;
  const suggested = [install?.[SYSTEM]?.[INSTALLER], ...list(`${INSTALLER}_packages`)];
  return {
    name: `the module ${list('name')[0] ?? path.basename(folder)}`,
    packages,
    install: suggested.filter((one) => typeof one === 'string').join(' ') || undefined,
    files: Object.fromEntries([...texts].map(([file, text]) => [inside(file), text])),
    sources: sources.map(inside),
    missing: sources.filter((file) => !texts.has(file)).map((file) => files.nameOf(file)),
    headers,
    compileFlags: [
      ...searched.map((one) => `-I${inside(one)}`),
      ...flags.filter((flag) => !isLocal(flag)),
    ],
    linkFlags,
    ownedStrings: list('owned_string_returns'),
  };
}

function readManifest({ files, faults }: Context, folder: string): Manifest | undefined {
  const source = files.read(path.join(folder, 'module.json'));
  if (source === undefined) return undefined;
  try {
    return Object(JSON.parse(source.text)) as Manifest;
  } catch (thrown) {
    const { message } = thrown as Error;
    const at = Math.min(Number(/position (\d+)/.exec(message)?.[1] ?? 0), source.text.length);
    faults.error('bad-manifest', source.span(at), 'This file is not valid JSON', `${message}.`);
    return undefined;
  }
}

/** The bytes of each file, by its path. An include that is not found here is the system's. */
function gather(
  files: Files,
  sources: readonly string[],
  headers: readonly string[],
  searched: readonly string[],
): Map<string, string> {
  const texts = new Map<string, string>();
  const include = (name: string, folders: readonly string[]): void => {
    if (!path.isAbsolute(name)) folders.some((folder) => add(path.join(folder, name)));
  };
  const add = (file: string): boolean => {
    if (texts.has(file)) return true;
    const text = files.bytes(file);
    if (text === undefined) return false;
    texts.set(file, text);
    for (const [, name] of text.matchAll(INCLUDE)) include(name, [path.dirname(file), ...searched]);
    return true;
  };
  for (const source of sources) add(source);
  for (const header of headers) include(header, searched);
  return texts;
}

function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

function commonFolder(folders: readonly string[]): string {
  const all = folders.map(ancestorsOf);
  return all[0].find((folder) => all.every((other) => other.includes(folder))) ?? folders[0];
}
