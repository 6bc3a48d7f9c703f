// Chromium is $CHROMIUM, or else found on PATH, or else installed with apt-get.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

function findChromium() {
  const onPath = () =>
    process.env.PATH.split(delimiter)
      .flatMap((dir) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(dir, name)))
      .find((path) => existsSync(path));
  if (!process.env.CHROMIUM && !onPath())
    spawnSync('sh', ['-c', 'apt-get update && apt-get install -y chromium']);
  return (
    process.env.CHROMIUM ??
    onPath() ??
    assert.fail('Chromium could not be installed. Set CHROMIUM to its path.')
  );
}

export const launchChromium = () => chromium.launch({ executablePath: findChromium() });
