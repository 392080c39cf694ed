import { writeError } from '../../runtime/host/output.js';
import type { Compiled } from '../program/compiled.js';

/** Lists what built programs will look for on the machine where they run. */
export function reportSystemNeeds(output: string, programs: readonly Compiled[]): void {
  const needs = new Set(programs.flatMap(({ systemNeeds }) => systemNeeds));
  if (needs.size === 0) return;
  writeError(`Where it runs, ${output} needs:\n${[...needs].map((one) => `  ${one}\n`).join('')}`);
}
