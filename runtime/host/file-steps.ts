// Files, as steps: the bridge's thread does the work, so other tasks go on meanwhile. A failure is
// a `file` fault. Contents are byte strings.
import type { FileHandle } from 'node:fs/promises';
import type { Steps } from '../values/tasks.js';
import { ask, type Service, tell } from './bridge.js';
import { keepOutputOrder } from './files.js';

type Operations = ReturnType<typeof fileOperations>;

const FILES: Service<Operations> = { faults: 'file', start: fileOperations };

export function askFiles<Name extends keyof Operations>(
  operation: Name,
  ...args: Parameters<Operations[Name]>
): Steps<Awaited<ReturnType<Operations[Name]>>> {
  return ask(FILES, operation, ...args);
}

/** An open file. Its operations happen in the order they are asked for, by whichever tasks. */
export class FileSteps {
  constructor(
    private readonly id: number,
    readonly path: string,
  ) {}

  /** The next stretch of the file, or with `isAll` all that is left; empty at the end. */
  read(isAll: boolean): Steps<string> {
    return askFiles('read', this.id, isAll);
  }

  write(bytes: string): Steps<void> {
    keepOutputOrder(this.path);
    return askFiles('write', this.id, bytes);
  }

  close(): void {
    tell(FILES, 'close', this.id);
  }
}

export function* openFileSteps(path: string, flags: string): Steps<FileSteps> {
  return new FileSteps(yield* askFiles('open', path, flags), path);
}

function fileOperations() {
  const fs = process.getBuiltinModule('fs').promises;
  const CHUNK = 65536;
  /** Each file, once what was last asked of it is done. */
  const files = new Map<number, Promise<FileHandle>>();
  let lastId = 0;

  function inTurn<Result>(id: number, use: (file: FileHandle) => Promise<Result>): Promise<Result> {
    const ready = files.get(id) as Promise<FileHandle>;
    const result = ready.then(use);
    const next = (): Promise<FileHandle> => ready;
    files.set(id, result.then(next, next));
    return result;
  }

  return {
    async open(path: string, flags: string) {
      const file = await fs.open(path, flags);
      if ((await file.stat()).isDirectory()) {
        await file.close();
        throw Object.assign(new Error(), { code: 'EISDIR' });
      }
      files.set(++lastId, Promise.resolve(file));
      return lastId;
    },
    read: (id: number, isAll: boolean) =>
      inTurn(id, async (file) => {
        if (isAll) return file.readFile('latin1');
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK), 0, CHUNK, null);
        return buffer.toString('latin1', 0, bytesRead);
      }),
    write: (id: number, bytes: string) => inTurn(id, (file) => file.writeFile(bytes, 'latin1')),
    close: (id: number) => inTurn(id, (file) => file.close()).finally(() => files.delete(id)),
    readFile: (path: string) => fs.readFile(path, 'latin1'),
    kindOf: (path: string, followsLinks: boolean = true) =>
      (followsLinks ? fs.stat(path) : fs.lstat(path)).then(
        (status) => (status.isDirectory() ? 'folder' : 'file'),
        () => undefined,
      ),
    list: async (path: string) => (await fs.readdir(path)).sort(),
    makeFolder: (path: string, recursive: boolean, mode?: number) =>
      fs.mkdir(path, { recursive, mode }),
    removeFile: (path: string) => fs.unlink(path),
    removeTree: (path: string) => fs.rm(path, { recursive: true }),
    copyFile: (from: string, to: string) => fs.copyFile(from, to),
    copyTree: (from: string, to: string) => fs.cp(from, to, { recursive: true }),
    rename: (from: string, to: string) => fs.rename(from, to),
  };
}
