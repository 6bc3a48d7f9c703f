/** The plainest builder that could work for the maps of `richGraphs`. It awaits nothing, and has no passes. */
export function richBuilder(components, parts, env) {
  const instances = new Map();
  const names = Object.keys(components);
  const layersOf = (name) => [name, ...names.filter((each) => components[each].decorates === name)];
  const wholeOf = (name) => components[name].decorates ?? name;
  const innerOf = (name) => layersOf(wholeOf(name)).find((_, i, layers) => layers[i + 1] === name);
  const isShared = (name) =>
    components[name].shared ?? (components[name].decorates ? isShared(innerOf(name)) : false);
  const mapValues = (object, holder) =>
    Object.entries(object)
      .filter(([, it]) => !isOmitted(it, holder))
      .map(([key, it]) => [key, evaluate(it, holder)]);
  const caseOf = (choice) => choice.cases[env[choice.env] ?? choice.default];
  const evaluateEach = (values, holder) => values.map((value) => evaluate(value, holder));

  function isOmitted(value, holder) {
    if (value.cases) return isOmitted(caseOf(value), holder);
    if (!value.componentRef) return value.omitted === true;
    const name = value.componentRef;
    const target = name === components[holder].decorates ? innerOf(holder) : layersOf(name).at(-1);
    return isOmitted(components[target], target);
  }

  function collect({ tagged, type, provider }, holder) {
    const entries = names
      .filter((name) => components[name].tags?.[tagged] && name !== wholeOf(holder))
      .filter((name) => !isOmitted({ componentRef: name }, holder))
      .map((name) => ({ name, key: name, priority: 0, ...components[name].tags[tagged] }))
      .sort((a, b) => b.priority - a.priority)
      .map(({ name, key }) => [key, provider ? () => create(name) : create(name)]);
    if (!type) return entries.map(([, member]) => member);
    return type === 'map' ? new Map(entries) : Object.fromEntries(entries);
  }

  function refer({ componentRef: name, property, promise, withScope }, holder) {
    const get = () => (name === components[holder].decorates ? build(innerOf(holder)) : create(name));
    if (withScope) return async (_, use) => use(get());
    if (promise) return Promise.resolve(get());
    return (property?.split('.') ?? []).reduce((value, key) => value[key], get());
  }

  function evaluate(value, holder) {
    if (typeof value !== 'object') return value;
    if (isOmitted(value, holder)) return undefined;
    if (Array.isArray(value)) return mapValues(value, holder).map(([, item]) => item);
    if ('value' in value) return structuredClone(value.value);
    if (value.export) return value.export.split('.').reduce((it, key) => it[key], parts);
    if (value.cases) return evaluate(caseOf(value), holder);
    if (value.env) return env[value.env];
    if (value.tagged) return collect(value, holder);
    if (value.componentRef) return refer(value, holder);
    return value.type ? new Map(mapValues(value.collection, holder)) : evaluate(value.collection, holder);
  }

  function build(name) {
    const definition = components[name];
    if (!definition.className && !definition.factory) return evaluate(definition, name);
    if (instances.has(name)) return instances.get(name);
    const instance = new parts.Box(...evaluateEach(definition.args ?? definition.constructor, name));
    for (const { args } of definition.calls ?? []) instance.add(...evaluateEach(args, name));
    if (isShared(name)) instances.set(name, instance);
    return instance;
  }

  const create = (name) => build(layersOf(name).at(-1));
  return create;
}

/** As `shapeOf`, and goes on through each `Map`, promise, provider and `withScope` function. */
export async function deepShapeOf(value, seen = new Map()) {
  if (value instanceof Promise) return { promise: await deepShapeOf(await value, seen) };
  if (typeof value === 'function') {
    const [given] = value.length === 0 ? [value()] : await value({}, (it) => [it]);
    return { gives: await deepShapeOf(given, seen) };
  }
  if (value === null || typeof value !== 'object') return value;
  if (seen.has(value)) return { again: seen.get(value) };
  seen.set(value, seen.size);
  const members = [];
  for (const [key, member] of value instanceof Map ? value : Object.entries(value))
    members.push([key, await deepShapeOf(member, seen)]);
  return { kind: Object.getPrototypeOf(value).constructor.name, members };
}
