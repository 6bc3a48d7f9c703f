// Calls that pass values of their own. Each case makes its operation, by hand or from a factory wired by a map.

import { ComponentFactory, ObjectSpecFinder } from 'crafty-di/core';

class Report {
  constructor(input) {
    this.input = input;
    this.title = null;
  }
  setTitle(title) {
    this.title = title;
  }
}

const rows = Array.from({ length: 10_000 }, (_, id) => ({ id, name: `row ${id}`, total: id * 2 }));

function factoryWith(options) {
  const finder = new ObjectSpecFinder({
    report: { className: Report, constructor: [0] },
    makeReport: { componentRef: 'report', provider: true },
  });
  return new ComponentFactory(options).registerSpecFinder('map', finder);
}

const CASES = {
  args: ['`create(name, args)`', () => new Report(7), (factory) => (name) => factory.create(name, [7])],
  properties: [
    '`create(name, null, properties)`',
    () => {
      const report = new Report(0);
      report.setTitle('May');
      return report;
    },
    (factory) => (name) => factory.create(name, null, { title: 'May' }),
  ],
  newInstance: [
    '`newInstance`, of a `classOf` that is kept',
    () => new Report(7),
    (factory) => {
      const reflector = factory.classOf('report');
      return () => reflector.newInstance(7);
    },
  ],
  classOf: [
    '`classOf(name).newInstance`',
    () => new Report(7),
    (factory) => (name) => factory.classOf(name).newInstance(7),
  ],
  provider: [
    'a provider with an argument',
    () => new Report(7),
    (factory) => {
      const makeReport = factory.create('makeReport');
      return () => makeReport(7);
    },
  ],
  rows: [
    '`create`, passing 10,000 rows',
    () => new Report(rows),
    (factory) => (name) => factory.create(name, [rows]),
  ],
  searchedRows: [
    'the same, in a program that holds references',
    () => new Report(rows),
    (factory) => {
      factory.referenceFor('report');
      return (name) => factory.create(name, [rows]);
    },
  ],
};

export const overriding = Object.fromEntries(
  Object.entries(CASES).map(([key, [title, byHand, through]]) => [
    key,
    {
      title,
      operations: {
        'by hand': () => byHand,
        'crafty-di': () => through(factoryWith({})),
        'crafty-di, jit: false': () => through(factoryWith({ jit: false })),
      },
    },
  ]),
);
