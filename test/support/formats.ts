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
    componentRef,
    env,
    ...options
  } = Array.isArray(value) ? { collection: value } : value;
  if (componentRef) return element('componentRef', escape(componentRef), { key, ...options });
  if (env) return element('env', escape(env), { key, ...options });
  if (!collection)
    return options.type ? element('value', escape(literal), { key, ...options }) : literalToXml(literal, key);
  const members = Object.entries(collection).map(([name, member]) =>
    valueToXml(member, Array.isArray(collection) ? undefined : name),
  );
  return element('collection', members.join('\n'), { key });
}

function fieldToXml([key, value]) {
  if (key === 'constructor' || key === 'args')
    return element(key, value.map((arg) => `\n${element('arg', valueToXml(arg))}`).join(''));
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
  if (!definition?.as) return valueToXml(definition);
  const { as, ...value } = definition;
  return element('as', escape(as)) + valueToXml(value);
}

export function toXml(components) {
  const written = Object.entries(components).map(([name, definition]) => {
    const isValue =
      isScalar(definition) || !['className', 'factory', 'provided'].some((key) => key in definition);
    const body = isValue ? settingToXml(definition) : Object.entries(definition).map(fieldToXml).join('\n');
    return element('component', `${element('name', escape(name))}\n${body}`);
  });
  return `<components>\n${written.join('\n')}\n</components>\n`;
}

export const toYaml = (components, options = {}) => dump({ components }, { noRefs: true, ...options });
export const toJson = (components) => JSON.stringify({ components }, null, 2);

export const writers = { xml: toXml, yml: toYaml, json: toJson };

/** Each makes a finder for the same components, through a real file where the format has one. */
export const finders = {
  object: (components) => new ObjectSpecFinder(components),
  xml: (components) => new XmlSpecFinder(fileOf('map.xml', toXml(components))),
  yaml: (components) => new YamlSpecFinder(fileOf('map.yml', toYaml(components))),
  json: (components) => new YamlSpecFinder(fileOf('map.json', toJson(components))),
};
