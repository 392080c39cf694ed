import type { Expr } from './tree.js';

/** Visits the expressions directly inside a node, in the order in which they are first evaluated. */
export function forEachChild(node: Expr, visit: (child: Expr) => void): void {
  switch (node.kind) {
    case 'Literal':
    case 'Continue':
    case 'ShapeValue':
      return;
    case 'Read':
      return node.unset && visit(node.unset);
    case 'Declare':
    case 'Assign':
    case 'Break':
    case 'Return':
    case 'SetMethod':
      return node.value && visit(node.value);
    case 'Throw':
      return visit(node.error);
    case 'GetField':
      return visit(node.object);
    case 'Block':
      return visitAll(node.body, visit);
    case 'Apply':
      return visitAll(node.args, visit);
    case 'List':
      return visitAll(node.items, visit);
    case 'Template':
      return visitAll(node.parts, visit);
    case 'New':
      return visitAll(node.values, visit);
    case 'If':
      visit(node.test);
      visit(node.then);
      return node.otherwise && visit(node.otherwise);
    case 'Logical':
      visit(node.left);
      return visit(node.right);
    case 'Loop':
      if (node.testsLast) return visitAll([node.init, node.body, node.update, node.test], visit);
      return visitAll([node.init, node.test, node.body, node.update], visit);
    case 'Count':
      return visitAll([node.from, node.to, node.body], visit);
    case 'ForEach':
      return visitAll([node.items, node.body], visit);
    case 'Try':
      return visitAll([node.body, node.rescue?.body, node.ensure], visit);
    case 'SetField':
      return visitAll([node.object, node.value], visit);
    case 'Call':
      visit(node.callee);
      return visitAll(node.args, visit);
    case 'Invoke':
      visit(node.object);
      return visitAll(node.args, visit);
    case 'Func':
      for (const param of node.params) visitAll([param.default, param.conversion?.value], visit);
      return visit(node.body);
  }
}

function visitAll(nodes: readonly (Expr | undefined)[], visit: (child: Expr) => void): void {
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    if (node !== undefined) visit(node);
  }
}
