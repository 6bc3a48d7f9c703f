import { dirname } from 'node:path';
import { quote } from '../../errors/text.js';
import { exists, targetNameOf, type ClassSources } from '../class-sources.js';
import { Imports, missingModule, unplacedClass } from '../code/imports.js';
import { inOrder, report } from '../problems.js';
import { Wiring } from '../wiring.js';
import { findCompiler } from './compiler.js';
import { checkTypes, type Findings } from './type-check.js';

export async function check(
  map: string,
  sources: ClassSources,
  { json }: { json?: boolean },
): Promise<number> {
  const wiring = new Wiring(map);
  const imports = new Imports(wiring, sources, dirname(wiring.path));
  const found = await checkClasses(wiring, sources, imports);
  const unchecked = [...new Set(found.unchecked)];
  // Without --pear, a bare name may be one that the program registers.
  const unplaced = sources.pear ? imports.unplaced.map((node) => unplacedClass(node, sources)) : [];
  if (imports.unplaced.length && !sources.pear) {
    const names = [...new Set(imports.unplaced.map((node) => quote(targetNameOf(node)!)))];
    const listed = names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
    unchecked.push(`the use of ${listed}. Say where bare names live with --classes or --pear.`);
  }

  const problems = inOrder([...wiring.problems, ...found.problems, ...unplaced]);
  const entries = problems.map(({ location, code, message }) => ({ ...location, code, message }));
  console.log(json ? JSON.stringify({ problems: entries, unchecked }, null, 2) : report(problems, unchecked));
  return problems.length ? 1 : 0;
}

async function checkClasses(wiring: Wiring, sources: ClassSources, imports: Imports): Promise<Findings> {
  const { bindings } = imports;
  if (!bindings.length) return { problems: [], unchecked: [] };
  const tsc = findCompiler(wiring.path);
  if (tsc) return checkTypes(wiring, sources, imports, tsc);
  return {
    problems: bindings.filter(({ source, typeOnly }) => !typeOnly && !exists(source)).flatMap(missingModule),
    unchecked: ['exports, arguments, setters, and init and dispose methods, as TypeScript is not installed'],
  };
}
