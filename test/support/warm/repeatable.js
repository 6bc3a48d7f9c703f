// A module hook. It turns a script into a function that runs the script anew at each call, with fresh variables
// and classes. Importing the script again would compile it again, and Node would keep every copy.

import { parseAst } from 'vitest/node';

export async function load(url, context, nextLoad) {
  const loaded = await nextLoad(url, context);
  if (!url.endsWith('?repeatable')) return loaded;
  const text = String(loaded.source);
  const { body } = parseAst(text);
  const textOf = (nodes) => nodes.map(({ start, end }) => text.slice(start, end)).join('\n');
  const imports = body.filter(({ type }) => type === 'ImportDeclaration');
  const rest = body.filter(({ type }) => type !== 'ImportDeclaration');
  return { ...loaded, source: `${textOf(imports)}\nexport default async () => {\n${textOf(rest)}\n};` };
}
