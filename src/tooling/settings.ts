// A project's settings stand in its package.json, under "crafty".

import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { ancestorsOf, isFile, sourceNameOf } from '../classes/module-files.js';
import { advise, formatExplanation } from '../errors/diagnostic.js';
import { describeThrown, didYouMean, quote } from '../errors/text.js';
import { formatOf, unknownFormat } from '../maps/files/map-file.js';
import { UsageError } from './diagnostics.js';
import { isModuleName, MODULE_ENDINGS } from './generated-files.js';
import type { SessionOptions } from './session.js';

/** A target is a map, and how a command is to treat it. Its paths lead from the working directory. */
export interface Target extends SessionOptions {
  readonly map: string;
  readonly strict?: boolean | undefined;
}

export type Manifest = Record<string, unknown>;

/** Lists the modules of the nearest settings, in a folder or above it. Without settings, the result is `undefined`. */
export function targetsAround(folder: string): Target[] | undefined {
  for (const file of manifestsAround(folder)) {
    const { crafty } = readManifest(file);
    if (crafty !== undefined) return new SettingsReader(file).targetsIn(crafty);
  }
  return undefined;
}

/** The nearest comes first. */
export function manifestsAround(folder: string): string[] {
  return ancestorsOf(resolve(folder, 'package.json'))
    .map((ancestor) => join(ancestor, 'package.json'))
    .filter(isFile);
}

export function readManifest(file: string): Manifest {
  try {
    const manifest: unknown = JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, ''));
    if (!isRecord(manifest)) throw new Error('it holds no object');
    return manifest;
  } catch (error) {
    throw new UsageError(`${relative('.', file)} cannot be read: ${describeThrown(error)}`);
  }
}

function isRecord(value: unknown): value is Manifest {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const MODULE_KEYS = ['map', 'output', 'project', 'classes', 'pear'];

class SettingsReader {
  constructor(private readonly file: string) {}

  targetsIn(settings: unknown): Target[] {
    const { strict = false, modules } = this.#record(settings, 'crafty', ['strict', 'modules']);
    if (typeof strict !== 'boolean') this.#fail('crafty.strict must be true or false');
    if (!Array.isArray(modules) || modules.length === 0)
      this.#fail(
        'crafty.modules must be a list such as [{ "map": "src/wiring.yml", "output": "src/wiring.ts" }]',
      );
    const targets = modules.map((module, i) => ({ ...this.#target(module, `crafty.modules[${i}]`), strict }));
    const names = targets.map(({ output }) => sourceNameOf(output!));
    const repeated = names.findIndex((name, i) => names.indexOf(name) < i);
    if (repeated >= 0) this.#fail(`crafty.modules[${repeated}].output names the module of an earlier entry`);
    return targets;
  }

  #target(module: unknown, place: string): Target {
    const keys = this.#record(module, place, MODULE_KEYS);
    const folder = dirname(this.file);
    const textOf = (key: string): string | undefined => {
      const text = keys[key];
      if (text !== undefined && (typeof text !== 'string' || text === ''))
        this.#fail(`${place}.${key} must be a path`);
      // Settings that were written on Windows have to work elsewhere.
      return text?.replaceAll('\\', '/');
    };
    const pathOf = (key: string): string | undefined => {
      const text = textOf(key);
      return text && (relative('.', resolve(folder, text)) || '.');
    };
    const [map, output] = [pathOf('map'), pathOf('output')];
    if (map === undefined || output === undefined) this.#fail(`${place} needs both "map" and "output"`);
    if (!formatOf(map)) this.#fail(`${place}.map: ${unknownFormat(map)}`);
    if (!isModuleName(output)) this.#fail(`${place}.output must end in ${MODULE_ENDINGS}`);
    const classes = textOf('classes');
    return {
      map,
      output,
      project: pathOf('project'),
      pear: pathOf('pear'),
      classes: classes === undefined ? undefined : { specifier: classes, from: this.file },
    };
  }

  #record(value: unknown, place: string, known: readonly string[]): Manifest {
    if (!isRecord(value)) this.#fail(`${place} must be an object`);
    const unknown = Object.keys(value).find((key) => !known.includes(key));
    if (unknown === undefined) return value;
    const advice = didYouMean(unknown, known) ?? `Its keys are ${known.map(quote).join(', ')}.`;
    this.#fail(formatExplanation(advise(`${place} has the unknown key ${quote(unknown)}.`, advice)));
  }

  #fail(message: string): never {
    throw new UsageError(`${relative('.', this.file)}: ${message}`);
  }
}
