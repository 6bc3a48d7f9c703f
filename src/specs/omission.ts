import { KIND } from '../support/brand.js';

/** Stands for no value: a map's `{ omitted: true }`. It has no spelling in code. */
export const OMISSION = { [KIND]: 'omitted' } as const;
