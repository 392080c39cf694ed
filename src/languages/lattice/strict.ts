// What `#mode strict` refuses before the program runs.
import type { Diagnostics } from '../../source/diagnostics.js';
import { namesIn, type Node, type Of, type Phase } from './ast.js';
import type { Names } from './names.js';
import { variableOf } from './paths.js';

/**
 * Checks one resolved node.
 * @param task The resolver's place, if that is inside `spawn`.
 */
export function checkStrictly(node: Node, faults: Diagnostics, task: Names | false): void {
  const fault = faultOf(node, task);
  if (fault) faults.error('strict-mode', node.span, `strict mode: ${fault}`);
}

function faultOf(node: Node, task: Names | false): string | undefined {
  switch (node.kind) {
    case 'let':
      return bindingFault(node);
    case 'assign': {
      const variable = variableOf(node.target);
      return variable?.phase === 'crystal'
        ? `cannot assign to crystal binding '${variable.name}'`
        : undefined;
    }
    case 'retag': {
      const phase = phaseOf(node.target);
      if (node.action === 'freeze' && phase === 'crystal')
        return 'cannot freeze an already crystal value';
      return node.action === 'thaw' && phase === 'fluid'
        ? 'cannot thaw an already fluid value'
        : undefined;
    }
    case 'name': {
      const variable = variableOf(node);
      const crosses = task && variable?.phase === 'fluid' && variable.owner !== task.routine;
      return crosses
        ? `cannot use fluid binding '${node.text}' across thread boundary in spawn`
        : undefined;
    }
    default:
      return undefined;
  }
}

function bindingFault({ phase, annotation, pattern, value }: Of<'let'>): string | undefined {
  const name = namesIn(pattern)
    .map(({ text }) => text)
    .join(', ');
  const given = phaseOf(value);
  if (phase === undefined) return `use 'flux' or 'fix' instead of 'let' for binding '${name}'`;
  if (annotation && given && given !== annotation) {
    return `@${annotation} annotation violated: initializer for '${name}' is ${given}`;
  }
  return phase === 'fluid' && given === 'crystal'
    ? `cannot bind crystal value with flux for '${name}'`
    : undefined;
}

/** The phase that the text alone gives an expression. */
function phaseOf(node: Node): Phase | undefined {
  if (node.kind !== 'retag') return variableOf(node)?.phase;
  return node.action === 'thaw' ? 'fluid' : node.action === 'freeze' ? 'crystal' : undefined;
}
