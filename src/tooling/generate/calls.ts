import type { PlanNode } from '../../plan/plan-node.js';
import { ComponentTypes, type TypeFacts } from '../code/component-types.js';
import { Verdicts } from '../code/probe.js';
import type { Prober } from '../link/prober.js';
import type { Project } from '../projects/project.js';
import type { Session } from '../session.js';
import type { Wiring } from '../wiring.js';

/**
 * The components whose types cannot come from a call. A project that emits declarations has to write out the
 * type of each, and may have no name for it: it is not exported, or belongs to a package of a package. And the
 * compiler refuses text for an enum, which a map may give.
 */
export function uncompilableCalls(
  session: Session,
  wiring: Wiring,
  prober: Prober,
  facts: TypeFacts,
  project: Project,
): Set<PlanNode> {
  const types = new ComponentTypes(wiring, prober.imports, facts, 'module');
  const nodes = wiring.dependenciesFirst().filter((node) => types.callOf(node) !== undefined);
  if (nodes.length === 0 || project.options.isolatedDeclarations) return new Set(nodes);

  const { probe } = prober.start();
  const lines = nodes.map((node) => probe.ask('', types.callOf(node)!, ''));
  probe.write(types.declaration);
  const fails = session.remember(`calls ${prober.scope} ${probe.text}`, () => {
    const program = prober.open(probe);
    const ofDeclarations = project.emitsDeclarations ? program.declarationDiagnostics() : [];
    const verdicts = new Verdicts([...program.diagnostics(), ...ofDeclarations]);
    return lines.map((line) => verdicts.on(line).length > 0);
  });
  return new Set(nodes.filter((_, i) => fails[i]));
}
