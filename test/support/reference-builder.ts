/**
 * The plainest builder that could work, to compare the library with. It has no plan: the setters of a shared
 * component wait until the outermost build is done, which is enough for every legal cycle.
 */
export function referenceBuilder(components, classes) {
  const instances = new Map();
  const postponed = [];

  function evaluate(value) {
    if (value === null || typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map(evaluate);
    if ('value' in value) return structuredClone(value.value);
    if ('componentRef' in value) return build(value.componentRef);
    if (Array.isArray(value.collection)) return evaluate(value.collection);
    return Object.fromEntries(
      Object.entries(value.collection).map(([key, member]) => [key, evaluate(member)]),
    );
  }

  function build(name) {
    const definition = components[name];
    if (!definition.className) return evaluate(definition);
    if (instances.has(name)) return instances.get(name);
    const instance = new classes[definition.className](
      ...evaluate(Object.hasOwn(definition, 'constructor') ? definition.constructor : []),
    );
    const runSetters = () => {
      for (const [key, value] of Object.entries(definition.properties ?? {}))
        instance[`set${key.toUpperCase()}`](evaluate(value));
    };
    if (definition.shared) {
      instances.set(name, instance);
      postponed.push(runSetters);
    } else {
      runSetters();
    }
    return instance;
  }

  return (name) => {
    const instance = build(name);
    while (postponed.length) postponed.shift()();
    return instance;
  };
}

/** An object graph as a tree, with each object that is met again written as its number. Equal shapes mean equal sharing. */
export function shapeOf(value, seen = new Map()) {
  if (value === null || typeof value !== 'object') return value;
  if (seen.has(value)) return { again: seen.get(value) };
  seen.set(value, seen.size);
  const kind = Array.isArray(value)
    ? 'list'
    : Object.getPrototypeOf(value) === Object.prototype
      ? 'plain'
      : 'instance';
  return { kind, members: Object.entries(value).map(([key, member]) => [key, shapeOf(member, seen)]) };
}
