import type { SourceRange } from '../errors/diagnostic.js';
import { brand } from '../support/brand.js';

/** Stands for a class, function or constant that is injected as it is. Code has no need of it. */
export class ExportedValue {
  declare readonly location?: SourceRange;

  constructor(
    /** As `className` would name it. */
    readonly name: string,
    /** The path of the map that names it. */
    readonly from: string | undefined,
  ) {}

  static {
    brand(this, 'export');
  }
}
