// A map that excludes its tests as `.test` files may miss a `.spec` file, or the reverse, and a fake is then injected.

import { advise, type Diagnostic } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import { warningAt } from '../../diagnostics.js';
import { Adviser, type AdviceContext } from '../advice/adviser.js';
import { describe, sentenceOf } from '../advice/wording.js';
import { isWritten } from '../candidates.js';
import type { NeededComponent } from '../wire-result.js';

const TEST_MARK = /\.(?:test|spec)(?=\.[cm]?[jt]sx?$)/;

export function warningsOfTestFiles(
  context: AdviceContext,
  components: readonly NeededComponent[],
): Diagnostic[] {
  return components.flatMap((component) => {
    const { name, discovered } = component;
    if (!discovered || isWritten(context.candidates.named(name)!)) return [];
    const { globs, source } = discovered.file.discover;
    const [mark] = TEST_MARK.exec(discovered.file.path) ?? [];
    if (mark === undefined || globs.some(({ text }) => text.includes(mark))) return [];
    const other = mark === '.test' ? '.spec' : '.test';
    const exclusion = globs.find(({ text }) => text.startsWith('!') && text.includes(`*${other}`));
    if (!exclusion) return [];

    const reason = advise(
      `${describe(component)} is injected, but is in a file for tests that ${quote(exclusion.text)} does not exclude.`,
      sentenceOf(new Adviser(context, component).writeClass(name, discovered), 'To keep that'),
      `To leave it out, add ${quote(`!**/*${mark}`)} to "discover".`,
    );
    return warningAt(reason, source.locate(exclusion.at), [name]);
  });
}
