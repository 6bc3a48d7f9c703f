import { ComponentFactory, ObjectSpecFinder, XmlSpecFinder, YamlSpecFinder } from 'crafty-di';
import * as classes from './classes.js';

const beside = (name) => new URL(name, import.meta.url);

const finders = {
  XML: new XmlSpecFinder(beside('wiring.xml')),
  YAML: new YamlSpecFinder(beside('wiring.yml')),
  JSON: new YamlSpecFinder(beside('wiring.json')),
  'a plain object': new ObjectSpecFinder({
    db: {
      className: 'MemoryDb',
      constructor: [{ value: { 'Moby-Dick': 'Call me Ishmael.' } }],
      shared: true,
    },
    bookReader: {
      className: 'BookReader',
      constructor: [{ componentRef: 'db' }],
      properties: { voice: 'calm' },
    },
  }),
};

for (const [format, finder] of Object.entries(finders)) {
  const factory = new ComponentFactory().registerClasses(classes).registerSpecFinder('map', finder);
  const reader = factory.create('bookReader');
  const loud = factory.create('bookReader', null, { voice: 'loud' });

  console.log(`Wired from ${format}`);
  console.log(`  bookReader reads ${reader.read('Moby-Dick')}`);
  console.log(`  with an override, ${loud.read('Moby-Dick')}`);
  console.log(`  the two readers share one db: ${reader.db === loud.db}`);
}
