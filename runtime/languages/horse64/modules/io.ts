// `io`. Programs have no virtual file system here, so without `allow_disk` no path exists.
import { askFiles, openFileSteps } from '../../../host/file-steps.js';
import { builtin } from '../../../host/node.js';
import { getVariable, workingDirectory } from '../../../host/process.js';
import { callSuspending, type Steps } from '../../../values/tasks.js';
import { attribute, closeResource } from '../attributes.js';
import { callableLater, native, nativeLater } from '../calls.js';
import { fail, PathAlreadyExistsError, PathIsWrongTypeError } from '../errors.js';
import { PathNotFoundError, ValueError } from '../errors.js';
import { expectList, expectStr } from '../expect.js';
import { truthy } from '../operators.js';
import { NativeObject, type Value } from '../values.js';
import { about, atOnce, streamOf } from './streams.js';

const TRANSFER_SIZE = 1024;

function onDisk(path: Value, allowDisk: Value = true): string {
  const text = expectStr(path) || '.';
  return truthy(allowDisk) ? text : fail(PathNotFoundError, `the disk is not allowed: ${text}`);
}

function* change(subject: string, steps: Steps): Steps<null> {
  yield* about(subject, steps);
  return null;
}

function* kindOf(path: Value, allowDisk: Value = true): Steps<string | undefined> {
  return truthy(allowDisk) ? yield* askFiles('kindOf', onDisk(path)) : undefined;
}

function* refuseExisting(path: string): Steps<void> {
  if (yield* kindOf(path)) fail(PathAlreadyExistsError, `File exists: ${path}`);
}

function plainName(name: Value): string {
  if (!/[/\\\0]|^\.\.$/.test(expectStr(name))) return name as string;
  return fail(ValueError, `${JSON.stringify(name)} cannot be part of a folder's name`);
}

export function readWhole(path: string): Steps<string> {
  return about(path, askFiles('readFile', path));
}

function send(object: Value, name: string, argument: Value): Steps<Value> {
  return callSuspending(callableLater(attribute(object, name), 1), argument);
}

export const io = {
  *open(path: Value, mode: Value, allowDisk?: Value): Steps<Value> {
    const [name, letters] = [onDisk(path, allowDisk), expectStr(mode)];
    if (!/^[rwa](\+?b?|b\+)$/.test(letters)) fail(ValueError, `'${letters}' is not a file mode`);
    const file = yield* about(name, openFileSteps(name, letters.replace('b', '')));
    const channel = {
      read: /[r+]/.test(letters) ? file.read.bind(file) : undefined,
      write: /[wa+]/.test(letters) ? file.write.bind(file) : undefined,
      close: file.close.bind(file),
    };
    return streamOf(name, channel, letters.includes('b'));
  },
  *exists(path: Value, allowDisk?: Value): Steps<Value> {
    return (yield* kindOf(path, allowDisk)) !== undefined;
  },
  *is_dir(path: Value, allowDisk?: Value): Steps<Value> {
    return (yield* kindOf(path, allowDisk)) === 'folder';
  },
  list_dir: (path: Value, allowDisk?: Value): Steps<Value> =>
    about(onDisk(path), askFiles('list', onDisk(path, allowDisk))),
  *make_dir(path: Value, mayExist: Value = false, nests: Value = false, allowDisk?: Value): Steps {
    const name = onDisk(path, allowDisk);
    if (!truthy(mayExist)) yield* refuseExisting(name);
    else if (yield* kindOf(name)) return null;
    return yield* change(name, askFiles('makeFolder', name, truthy(nests)));
  },
  remove_file: (path: Value, allowDisk?: Value): Steps =>
    change(onDisk(path), askFiles('removeFile', onDisk(path, allowDisk))),
  *remove_dir(path: Value, mustExist: Value = true, allowDisk?: Value): Steps {
    // Elsewhere an empty path is the working directory, which must not go by mistake.
    const name = expectStr(path) && onDisk(path, allowDisk);
    const kind = yield* askFiles('kindOf', name);
    if (kind === 'file') fail(PathIsWrongTypeError, `Not a directory: ${name}`);
    return kind || truthy(mustExist) ? yield* change(name, askFiles('removeTree', name)) : null;
  },
  copy_file: (from: Value, to: Value, allowDisk?: Value): Steps =>
    change(`${from} to ${to}`, askFiles('copyFile', onDisk(from, allowDisk), onDisk(to))),
  *copy_dir(from: Value, to: Value, allowDisk?: Value): Steps {
    yield* refuseExisting(onDisk(to, allowDisk));
    return yield* change(`${from} to ${to}`, askFiles('copyTree', onDisk(from), onDisk(to)));
  },
  rename: (from: Value, to: Value, allowDisk?: Value): Steps =>
    change(`${from} to ${to}`, askFiles('rename', onDisk(from, allowDisk), onDisk(to))),
  working_dir: (): Steps => atOnce(workingDirectory()),
  *make_tmpdir(prefix: Value = '', suffix: Value = ''): Steps {
    const name = plainName(prefix) + crypto.randomUUID().slice(-12) + plainName(suffix);
    const path = builtin('path').join(builtin('os').tmpdir(), name);
    yield* change(path, askFiles('makeFolder', path, false, 0o700));
    return path;
  },
  *make_or_get_appcache(name: Value): Steps {
    const { join } = builtin('path');
    const caches = getVariable('XDG_CACHE_HOME') || join(builtin('os').homedir(), '.cache');
    const path = join(caches, plainName(name));
    yield* change(path, askFiles('makeFolder', path, true));
    return path;
  },
  *files_alike(first: Value, second: Value): Steps {
    const kinds = [yield* kindOf(first), yield* kindOf(second)];
    if (kinds.includes(undefined)) return kinds[0] === kinds[1];
    return (yield* readWhole(onDisk(first))) === (yield* readWhole(onDisk(second)));
  },
  /** Moves one stretch, and gives whether the source had ended. */
  *read_write_transfer(from: Value, to: Value, amount: Value = null, closes: Value = false): Steps {
    try {
      const data = yield* send(from, 'read', amount ?? TRANSFER_SIZE);
      if (truthy(data)) yield* send(to, 'write', data);
      return !truthy(data);
    } catch (thrown) {
      if (truthy(closes)) [from, to].forEach(closeResource);
      throw thrown;
    }
  },
  /** Its `walk` gives a list of paths, and from then on `none`. */
  tree_list_walker(
    path: Value,
    isRelative: Value = true,
    withFolders: Value = true,
    skipped: Value = [],
    skipsDots: Value = false,
    allowDisk?: Value,
  ): Steps {
    const { join, resolve } = builtin('path');
    const root = onDisk(path, allowDisk);
    const folders = [''];
    function* walk(): Steps<Value> {
      if (folders.length === 0) return null;
      const found: string[] = [];
      for (const folder of folders) {
        for (const name of yield* about(root, askFiles('list', join(root, folder)))) {
          const isFolder =
            (yield* askFiles('kindOf', join(root, folder, name), false)) === 'folder';
          if (truthy(skipsDots) && name.startsWith('.')) continue;
          if (isFolder && expectList(skipped).includes(name)) continue;
          if (isFolder) folders.push(join(folder, name));
          if (!isFolder || truthy(withFolders)) found.push(join(folder, name));
        }
      }
      folders.length = 0;
      return truthy(isRelative) ? found : found.map((name) => resolve(root, name));
    }
    const close = native('close', '', () => null);
    return atOnce(new NativeObject('Walker', { walk: nativeLater('walk', '', walk), close }));
  },
};
