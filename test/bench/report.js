import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const figure = (value) =>
  value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 2 : value < 100 ? 1 : 0 });

/** Runs a script in a process of its own, and returns the JSON that it printed. */
export const inProcess = (flags, script, ...args) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, here(script), ...args.map(String)], { encoding: 'utf8' }),
  );

export function printTable(header, rows) {
  console.log(
    [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n') + '\n',
  );
}

/** Each target is [what, measured, '<=' or '>=', bound]. */
export function printTargets(targets) {
  const rows = targets.map(([what, measured, relation, bound]) => {
    const met = relation === '<=' ? measured <= bound : measured >= bound;
    return [
      what,
      `${relation === '<=' ? 'at most' : 'at least'} ${figure(bound)}`,
      figure(measured),
      met ? 'met' : 'missed',
    ];
  });
  printTable(['target', 'bound', 'measured', ''], rows);
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}\n`);
}
