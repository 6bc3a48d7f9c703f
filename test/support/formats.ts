import { ObjectSpecFinder, XmlSpecFinder, YamlSpecFinder } from 'crafty-di';
import { dump } from 'js-yaml';
import { fileOf } from './index.js';

const escape = (text) =>
  String(text).replace(/[&<>"\r\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);
const attributes = (values) =>
  Object.entries(values)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escape(value)}"`))
    .join('');
const element = (name, content, values = {}) => `<${name}${attributes(values)}>${content}</${name}>`;
const isScalar = (value) => value === null || typeof value !== 'object';

function literalToXml(value, key) {
  if (!isScalar(value)) return element('value', escape(JSON.stringify(value)), { key, type: 'json' });
  const type = { boolean: 'bool', object: 'null', number: Number.isInteger(value) ? 'int' : 'float' }[
    typeof value
  ];
  return element('value', escape(value), { key, type });
}

function valueToXml(value, key?) {
  if (isScalar(value)) return literalToXml(value, key);
  const {
    value: literal,
    collection,
    cases,
    except,
    ...rest
  } = Array.isArray(value) ? { collection: value } : value;
  const members = cases ?? collection;
  if (members) {
    const written = Object.entries(members).map(([name, member]) =>
      valueToXml(member, Array.isArray(members) ? undefined : name),
    );
    return element(cases ? 'cases' : 'collection', written.join('\n'), { key, ...rest });
  }
  if (rest.omitted === true) return `<omitted${attributes({ key, ...rest, omitted: undefined })}/>`;
  const kind = ['componentRef', 'env', 'tagged', 'every', 'export', 'omitted'].find((name) => name in rest);
  const exceptions = (except ?? []).map((name) => `\n${element('except', escape(name))}`).join('');
  if (kind) return element(kind, escape(rest[kind]) + exceptions, { key, ...rest, [kind]: undefined });
  return rest.type ? element('value', escape(literal), { key, ...rest }) : literalToXml(literal, key);
}

const argumentsToXml = (args = []) =>
  Object.entries(args)
    .map(([name, arg]) => `\n${element('arg', valueToXml(arg), Array.isArray(args) ? {} : { name })}`)
    .join('');

function fieldToXml([key, value]) {
  if (key === 'constructor' || key === 'args') return element(key, argumentsToXml(value));
  if (key === 'calls')
    return element(
      key,
      value.map(({ args, ...rest }) => element('call', argumentsToXml(args), rest)).join('\n'),
    );
  if (key === 'tags') {
    const tags = Array.isArray(value) ? value.map((name) => [name, {}]) : Object.entries(value);
    return element(key, tags.map(([name, options]) => element('tag', escape(name), options)).join(''));
  }
  if (key === 'properties') {
    const properties = Object.entries(value).map(([name, member]) =>
      element('property', element('key', escape(name)) + valueToXml(member)),
    );
    return element(key, properties.join('\n'));
  }
  if (typeof value === 'object')
    return element(key, valueToXml({ componentRef: value.componentRef }), { method: value.method });
  return element(key, escape(value));
}

function settingToXml(definition) {
  if (isScalar(definition) || Array.isArray(definition)) return valueToXml(definition);
  const { as, tags, decorates, ...value } = definition;
  const fields = Object.entries({ as, tags, decorates }).filter(([, field]) => field !== undefined);
  return fields.map(fieldToXml).join('') + valueToXml(value);
}

export function toXml(components, { defaults = undefined, imports = [], discover = [] } = {}) {
  const written = Object.entries(components).map(([name, definition]) => {
    const isValue =
      isScalar(definition) || !['className', 'factory', 'provided'].some((key) => key in definition);
    const body = isValue ? settingToXml(definition) : Object.entries(definition).map(fieldToXml).join('\n');
    return element('component', `${element('name', escape(name))}\n${body}`);
  });
  const head = imports.map((path) => element('import', escape(path)));
  head.push(...discover.map((glob) => element('discover', escape(glob))));
  if (defaults) head.push(element('defaults', Object.entries(defaults).map(fieldToXml).join('')));
  return `<components>\n${[...head, ...written].join('\n')}\n</components>\n`;
}

export const toYaml = (components, options = {}) => dump({ components }, { noRefs: true, ...options });
export const toJson = (components, root = {}) => JSON.stringify({ ...root, components }, null, 2);

/** Each writes a whole map. `root` has its other keys. */
export const writers = {
  xml: toXml,
  yml: (components, root = {}) => dump({ ...root, components }, { noRefs: true }),
  json: toJson,
};

/** Each makes a finder for the same components, through a real file where the format has one. */
export const finders = {
  object: (components) => new ObjectSpecFinder(components),
  xml: (components) => new XmlSpecFinder(fileOf('map.xml', toXml(components))),
  yaml: (components) => new YamlSpecFinder(fileOf('map.yml', toYaml(components))),
  json: (components) => new YamlSpecFinder(fileOf('map.json', toJson(components))),
};
