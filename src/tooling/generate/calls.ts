import type { PlanNode } from '../../plan/plan-node.js';
import { ComponentTypes, type TypeFacts } from '../code/component-types.js';
import type { Prober } from '../link/prober.js';
import type { Project } from '../projects/project.js';

/**
 * Finds the components whose types cannot come from a call. A project that emits declarations has to write out
 * the type of each call, and may have no name for it: the type is not exported, or belongs to a package of a
 * package. And the compiler refuses text for an enum, which a map may give.
 */
export function uncompilableCalls(prober: Prober, facts: TypeFacts, project: Project): Set<PlanNode> {
  const types = new ComponentTypes(prober.wiring, prober.imports, facts, 'module');
  const nodes = prober.wiring.dependenciesFirst().filter((node) => types.callOf(node) !== undefined);
  if (nodes.length === 0 || project.options.isolatedDeclarations) return new Set(nodes);

  const probe = prober.start();
  const lines = nodes.map((node) => probe.ask('', types.callOf(node)!, ''));
  probe.write(types.declaration);
  const fails = prober.answer('calls', probe, (program) =>
    lines.map(
      (line) =>
        program.errorsIn(line).length > 0 ||
        (project.emitsDeclarations && program.declarationErrorsIn(line).length > 0),
    ),
  );
  return new Set(nodes.filter((_, i) => fails[i]));
}
