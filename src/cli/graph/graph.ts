import { quote, suggest } from '../../errors/text.js';
import { report, UsageError } from '../problems.js';
import { Wiring } from '../wiring.js';
import { boxOf, type Box } from './drawing.js';
import { FORMATS } from './formats.js';

export function graph(map: string, name: string | undefined, format: string = 'tree'): number {
  const draw = FORMATS.get(format);
  if (!draw) throw new UsageError(`unknown format ${quote(format)}. Use ${[...FORMATS.keys()].join(', ')}.`);
  const { nodes, problems } = new Wiring(map);
  if (name !== undefined && !nodes.has(name) && !problems.length) {
    problems.push({
      code: 'UNKNOWN_COMPONENT',
      message: `${map}: unknown component ${quote(name)}.${suggest(name, nodes.keys())}`,
      location: undefined,
    });
  }

  // A picture helps most with a cycle or a captive scope, so it is drawn whenever the graph is all there.
  if (problems.every(({ code }) => code === 'CIRCULAR_DEPENDENCY' || code === 'CAPTIVE_DEPENDENCY')) {
    const names = new Set(name === undefined ? nodes.keys() : nodes.has(name) ? [name] : []);
    const boxes = new Map<string, Box>();
    const needed = new Set<string>();
    for (const each of names) {
      const box = boxOf(nodes.get(each)!);
      boxes.set(each, box);
      for (const { to } of box.arrows) {
        names.add(to);
        needed.add(to);
      }
    }
    console.log(
      draw(
        boxes,
        [...names].filter((each) => each === name || !needed.has(each)),
      ).join('\n'),
    );
  }
  if (problems.length) console.error(report(problems));
  return problems.length ? 1 : 0;
}
