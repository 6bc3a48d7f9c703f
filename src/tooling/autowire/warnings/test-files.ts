// A map that excludes its tests by one convention may miss those of another, and a fake is then injected.

import { dirname, relative } from 'node:path';
import { portable } from '../../../classes/module-files.js';
import { baseOf } from '../../../classes/module-names.js';
import { advise, type Diagnostic } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import { warningAt } from '../../diagnostics.js';
import { Adviser, type AdviceContext } from '../advice/adviser.js';
import { describe, sentenceOf } from '../advice/wording.js';
import { isWritten } from '../candidates.js';
import type { NeededComponent } from '../wire-result.js';

const TEST_MARK = /\.(?:test|spec)(?=\.[cm]?[jt]sx?$)|__(?:tests|mocks)__/;

export function warningsOfTestFiles(
  context: AdviceContext,
  components: readonly NeededComponent[],
): Diagnostic[] {
  return components.flatMap((component) => {
    const { name, discovered } = component;
    if (!discovered || isWritten(context.candidates.named(name)!)) return [];
    const { globs, source } = discovered.file.discover;
    const [mark] =
      TEST_MARK.exec(portable(relative(dirname(baseOf(source.from)), discovered.file.path))) ?? [];
    const exclusion = globs.find(({ text }) => /^!.*(test|spec|mock)/.test(text));
    // A glob that has the mark asks for such files on purpose.
    if (
      mark === undefined ||
      !exclusion ||
      globs.some(({ text }) => !text.startsWith('!') && text.includes(mark))
    )
      return [];

    const glob = mark.startsWith('.') ? `!**/*${mark}` : `!**/${mark}`;
    const reason = advise(
      `${describe(component)} is injected, but is in a file for tests that ${quote(exclusion.text)} does not exclude.`,
      sentenceOf(new Adviser(context, component).writeClass(name, discovered), 'To keep that'),
      `To leave it out, add ${quote(glob)} to "discover".`,
    );
    return warningAt(reason, source.locate(exclusion.at), [name]);
  });
}
