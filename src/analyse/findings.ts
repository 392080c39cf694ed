// Inference writes its findings on the tree. These compare and erase them, to analyse it again.
import { forEachChild } from '../core/children.js';
import type { Expr } from '../core/tree.js';
import { isSafe, type Type } from '../core/types.js';

export class Findings {
  /** Whether a loop can run. */
  hasLoop = false;
  private readonly nodes: Expr[] = [];
  private readonly summaries: number[] = [];

  /** Takes the types off the tree. */
  constructor(topLevel: readonly Expr[]) {
    const take = (node: Expr): void => {
      if (node.type !== undefined) {
        this.hasLoop ||= node.kind === 'Loop' || node.kind === 'Count' || node.kind === 'ForEach';
        this.nodes.push(node);
        this.summaries.push(summarise(node.type));
        node.type = undefined;
      }
      forEachChild(node, take);
    };
    topLevel.forEach(take);
  }

  /** Whether the types that are on the tree now give code as good. */
  areMatched(): boolean {
    return this.nodes.every(({ type }, index) => type && summarise(type) === this.summaries[index]);
  }
}

function summarise(type: Type): number {
  return (type.kinds << 12) | (type.opaque << 1) | Number(isSafe(type));
}
