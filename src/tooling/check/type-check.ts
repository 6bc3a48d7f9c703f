// Writes the map as TypeScript, has the project's compiler judge that, and brings each verdict back to the map.

import type { PlanNode } from '../../plan/plan-node.js';
import { ComponentTypes, type TypeFacts } from '../code/component-types.js';
import { Verdicts } from '../code/probe.js';
import type { Linked, Typed } from '../link/link.js';
import { merge, type Findings } from '../problems.js';
import type { Session } from '../session.js';
import { ComponentProbe } from './component-probe.js';
import type { Judgement } from './judgement.js';
import { WeakTypes } from './weak-types.js';

interface Round {
  readonly judgements: Map<PlanNode, Judgement>;
  /** The components that need the thorough probe. */
  readonly failed: PlanNode[];
}

export function checkTypes(session: Session, linked: Linked, typed: Typed, facts: TypeFacts): Findings {
  const { wiring, project } = linked;
  const { prober } = typed;
  const { imports } = prober;
  const types = new ComponentTypes(wiring, imports, facts, 'probe');
  const weakTypes = new WeakTypes(wiring);
  const enumPlaces = new Map<PlanNode, Set<string>>();
  const definesFields = (file: string): boolean => session.projects.definesFields(file, project);

  function judge(nodes: readonly PlanNode[], isThorough: boolean, isNeeded: IsNeeded): Round {
    const { probe } = prober.start();
    const needed = new Set<string>();
    const probes = nodes.flatMap((node) => {
      const written = probe.attempt(
        () =>
          types.noting(
            () =>
              new ComponentProbe(
                { probe, wiring, types, isThorough, enumPlaces: enumPlaces.get(node) },
                typed,
                node,
              ),
          ),
        ([, uses], text) => isNeeded(node, text, uses),
      );
      for (const name of written?.[1] ?? []) needed.add(name);
      return written?.[0] ?? [];
    });
    if (probes.length === 0) return { judgements: new Map(), failed: [] };
    probe.write(types.declarationsFor(needed));
    const canary = probe.ask('', '0 satisfies ""', ';');

    const program = prober.open(probe);
    const verdicts = new Verdicts(program.diagnostics());
    if (verdicts.on(canary).length === 0) throw new CompilerSilence();
    const isFinal = ({ span }: ComponentProbe): boolean => isThorough || verdicts.on(span).length === 0;
    const judgements = new Map(
      probes.filter(isFinal).map((each) => [each.node, each.judge({ program, verdicts, definesFields })]),
    );
    const accepted = new Map([...judgements].map(([node, judgement]) => [node, judgement.accepted]));
    for (const [node, gaps] of weakTypes.gapsIn(program, probes, accepted))
      judgements.get(node)!.gaps.push(...gaps);
    return { judgements, failed: probes.filter((each) => !isFinal(each)).map(({ node }) => node) };
  }

  // With --watch, a component is not checked again if its code, and the types in that, were found sound.
  const sound = session.remember(`sound ${prober.scope}`, () => new Set<string>());
  const versions = types.versions(session.remember('versions', () => new Map<string, number>()));
  const keys = new Map<PlanNode, string>();
  const quick = judge(wiring.dependenciesFirst(), false, (node, text, uses) => {
    const exports = imports.mentionsOf(node).map((mention) => imports.keyOf(mention));
    keys.set(node, [text, ...exports, ...[...uses].map((name) => versions.get(name))].join());
    return !sound.has(keys.get(node)!);
  });
  const judgements = new Map(quick.judgements);
  // The text of an enum is an error to the compiler, and may hide another. So it is taken out, and all tried again.
  for (let pending = quick.failed; pending.length > 0;) {
    const thorough = judge(pending, true, () => true).judgements;
    for (const [node, judgement] of thorough) judgements.set(node, judgement);
    pending = pending.filter((node) =>
      [...thorough.get(node)!.enumPlaces].some((place) => !enumPlaces.get(node)?.has(place)),
    );
    for (const node of pending)
      enumPlaces.set(node, new Set([...(enumPlaces.get(node) ?? []), ...thorough.get(node)!.enumPlaces]));
  }
  for (const [node, { problems, gaps }] of judgements) {
    if (problems.length + gaps.length === 0 && !weakTypes.returnsAny(node)) sound.add(keys.get(node)!);
  }
  return merge([...judgements.values()]);
}

type IsNeeded = (node: PlanNode, text: string, uses: ReadonlySet<string>) => boolean;

/** The compiler passed a line that is wrong on purpose, and so would pass any map. */
export class CompilerSilence extends Error {}
