/** The strongly connected components of a directed graph, each after all those that it reaches (Tarjan 1972). */
export function components(successors: readonly (readonly number[])[]): number[][] {
  const found: number[][] = [];
  const order = successors.map(() => 0);
  const stack: number[] = [];
  let visited = 0;
  const visit = (node: number): number => {
    const base = stack.push(node) - 1;
    order[node] = ++visited;
    let earliest = visited;
    for (const next of successors[node]) earliest = Math.min(earliest, order[next] || visit(next));
    if (earliest === order[node]) {
      const members = stack.splice(base).sort((a, b) => a - b);
      for (const member of members) order[member] = Number.POSITIVE_INFINITY;
      found.push(members);
    }
    return earliest;
  };
  for (const node of successors.keys()) if (!order[node]) visit(node);
  return found;
}
