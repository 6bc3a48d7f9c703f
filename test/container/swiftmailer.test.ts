import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadFactory } from 'crafty-di';
import { expect, test } from 'vitest';
import { Box, root } from '../support/index.js';
import { referenceBuilder, shapeOf } from '../support/reference-builder.js';

const file = join(root, '../shared/wirings/swiftmailer.json');

test("every component of Swift Mailer's wiring is built as the reference builder has it", ({ skip }) => {
  skip(!existsSync(file), "Swift Mailer's wiring is not beside this checkout");
  const { components } = JSON.parse(readFileSync(file, 'utf8'));
  const classes = {};
  for (const { className } of Object.values(components)) {
    if (className)
      classes[className] = class extends Box {
        type = className;
      };
  }
  const names = Object.keys(components);
  const factory = loadFactory(file).registerClasses(classes);
  expect(names).toHaveLength(54);
  expect(factory.validate()).toEqual([]);
  expect(shapeOf(names.map((name) => factory.create(name)))).toEqual(
    shapeOf(names.map(referenceBuilder(components, classes))),
  );
  expect(factory.create('mime.message').args.map((arg) => arg.type ?? arg)).toEqual([
    'Swift_Mime_SimpleHeaderSet',
    'Swift_Mime_ContentEncoder_QpContentEncoderProxy',
    'Swift_KeyCache_ArrayKeyCache',
    'Swift_Mime_IdGenerator',
    'utf-8',
  ]);
});
