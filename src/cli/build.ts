// `koine build`.
import path from 'node:path';
import { write } from '../../runtime/host/output.js';
import { moduleFiles, RUNTIME_SPECIFIER } from '../bundle/modules.js';
import { writeAll } from '../bundle/write.js';
import type { Compiled, ModuleOptions } from '../program/compiled.js';
import { Failure } from './failure.js';
import { prepare } from './prepare.js';
import type { SourceOptions } from './request.js';
import { reportSystemNeeds } from './system-needs.js';

export interface BuildOptions extends SourceOptions {
  readonly output?: string;
  readonly print?: boolean;
}

export async function build(files: readonly string[], options: BuildOptions): Promise<void> {
  const { output } = options;
  if (output === undefined && !options.print)
    throw new Failure('say where to write with -o DIR, or use --print', 2);
  const siblings = nameModules(files);
  const module: ModuleOptions = { role: 'either', runtime: RUNTIME_SPECIFIER, siblings };
  const programs: Compiled[] = [];
  for (const file of files) programs.push((await prepare(file, options, module)).compiled);
  if (options.print) for (const { code } of programs) write(code);
  if (output === undefined) return;
  writeAll(await moduleFiles(programs, siblings, path.resolve(output)));
  reportSystemNeeds(output, programs);
}

function nameModules(files: readonly string[]): Map<string, string> {
  const owners = new Map<string, string>();
  for (const file of files) {
    const { name } = path.parse(file);
    const other = owners.get(name);
    if (other !== undefined && path.resolve(other) !== path.resolve(file)) {
      throw new Failure(`${other} and ${file} would both become ${name}.mjs`);
    }
    owners.set(name, file);
  }
  return new Map([...owners].map(([name, file]) => [path.resolve(file), name]));
}
