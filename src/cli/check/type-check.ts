import { basename, join } from 'node:path';
import { isPath, pathsFor, typeScriptTwinOf } from '../../classes/module-names.js';
import { quote } from '../../errors/text.js';
import { exists, type ClassSources } from '../class-sources.js';
import { ComponentTypes, HELPERS } from '../code/component-types.js';
import { classProblem, Imports, missingModule, PEAR_EXPORT, type Binding } from '../code/imports.js';
import type { Problem } from '../problems.js';
import type { Wiring } from '../wiring.js';
import { parseDiagnostics, runCompiler, scratchName } from './compiler.js';
import { ComponentProbe } from './component-probe.js';
import { is, suggestionIn } from './explanations.js';
import { Probe, type Verdict } from './probe.js';
import { Project } from './project.js';

export interface Findings {
  readonly problems: Problem[];
  /** What could not be checked, and why. */
  readonly unchecked: string[];
}

/** Writes the map as TypeScript, has the project's compiler judge that, and brings each verdict back to the map. */
export async function checkTypes(
  wiring: Wiring,
  sources: ClassSources,
  named: Imports,
  tsc: string,
): Promise<Findings> {
  const files = named.bindings.flatMap(({ source }) =>
    isPath(source.specifier) ? pathsFor(source.specifier, source.from) : [],
  );
  const project = await Project.of(wiring.path, tsc, [...files, ...files.map(typeScriptTwinOf)]);
  const imports = new Imports(wiring, sources, project.sourceDir);
  const types = new ComponentTypes(wiring, imports, true);

  const probe = new Probe();
  const imported = imports.bindings.map((binding) => {
    const { statement, constant = '' } = imports.statementsFor([binding]);
    return { binding, verdict: probe.ask(`${statement} ${constant}`) };
  });
  probe.write([...Object.values(HELPERS), PEAR_EXPORT, ...types.calls, types.declaration].join('\n'));
  const judges = wiring
    .dependenciesFirst()
    .flatMap((node) => new ComponentProbe(probe, types, imports, node).judges);
  // After a syntax error anywhere, or a fault in its options, tsc checks no types and would pass any map.
  const canary = probe.ask('void ((): "" => 0);');

  const path = join(project.sourceDir, scratchName('.mts'));
  /** Returns what tsc printed. If the map names files outside `rootDir`, it takes a second run. */
  async function compile(anyRoot: boolean): Promise<string> {
    const config = join(project.configDir, scratchName('.json'));
    const scratch = new Map([
      [path, probe.text],
      [config, project.configFor(path, anyRoot)],
    ]);
    const printed = await runCompiler(tsc, ['-p', config, '--pretty', 'false'], process.cwd(), scratch);
    const diagnostics = parseDiagnostics(printed);
    if (!anyRoot && diagnostics.some((diagnostic) => is(diagnostic, 'outsideRoot'))) return compile(true);
    probe.take(diagnostics.filter(({ file }) => basename(file) === basename(path)));
    return printed;
  }
  const output = await compile(false);

  if (!canary.length) {
    const cause = output
      .trim()
      .split('\n')[0]!
      .replace(/\S*crafty-check-\w+\.json\S*/, 'tsconfig.json:');
    return {
      problems: [
        {
          code: 'INVALID_MAP',
          message: `the types could not be checked, as tsc stopped: ${cause}`,
          location: undefined,
        },
      ],
      unchecked: [],
    };
  }
  const findings: Findings = { problems: judges.flatMap((judge) => judge()), unchecked: [] };
  for (const { binding, verdict } of imported) judgeImport(binding, verdict, findings);
  return findings;
}

/** What a failed import names is `any` and passes every check, so no failure may go unmentioned. */
function judgeImport(binding: Binding, verdict: Verdict, { problems, unchecked }: Findings): void {
  const { source, users } = binding;
  const module = quote(source.specifier);
  // A type used as a class is reported where it is used.
  const diagnostic = verdict.find((each) => !is(each, 'onlyAType'));
  if (!diagnostic) return;
  if (is(diagnostic, 'missingExport')) {
    const message = `${module} has no export ${quote(source.members[0])}.${suggestionIn(diagnostic)}`;
    for (const node of users) problems.push(classProblem(node, message));
  } else if (is(diagnostic, 'missingModule') && !exists(source)) {
    for (const problem of missingModule(binding)) problems.push(problem);
  } else if (is(diagnostic, 'missingModule') || is(diagnostic, 'untypedModule')) {
    unchecked.push(`the use of ${module}, as tsc finds no types for it`);
  } else {
    unchecked.push(`the use of ${module}, as tsc says: ${diagnostic.message}`);
  }
}
