/** The worker answers with a verdict once the modules are up to date, or cannot be. */
export interface Verdict {
  readonly fails: boolean;
  readonly isStrict: boolean;
  /** The report has the faults and the warnings, as the command prints them. It is empty if there are none. */
  readonly report: string;
  /** The worker has written this many files since it started. */
  readonly writes: number;
  /** These are the paths of the modules. */
  readonly outputs: readonly string[];
  /** A change to one of these files, or to the entries of these folders, may change the verdict. */
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

export function merged(verdicts: readonly Verdict[]): Verdict {
  const all = (key: 'outputs' | 'files' | 'folders'): string[] => [
    ...new Set(verdicts.flatMap((each) => each[key])),
  ];
  return {
    fails: verdicts.some(({ fails }) => fails),
    isStrict: verdicts.some(({ isStrict }) => isStrict),
    report: [...new Set(verdicts.flatMap(({ report }) => (report ? report.split('\n') : [])))].join('\n'),
    writes: verdicts.reduce((sum, { writes }) => sum + writes, 0),
    outputs: all('outputs'),
    files: all('files'),
    folders: all('folders'),
  };
}

export function withWarnings(verdict: Verdict, warnings: readonly string[]): Verdict {
  if (warnings.length === 0) return verdict;
  const { fails, isStrict, report } = verdict;
  const lines = [report, ...warnings, isStrict ? 'With strict settings, a warning is a fault.' : ''];
  return { ...verdict, fails: fails || isStrict, report: lines.filter(Boolean).join('\n') };
}
