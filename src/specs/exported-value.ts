import type { SourceRange } from '../errors/diagnostic.js';
import { brand } from '../support/brand.js';

/** Stands for a class, function or constant that is injected as it is. Only maps use it: code passes the value itself. */
export class ExportedValue {
  declare readonly location?: SourceRange;

  constructor(
    /** The name, written as for `className`. */
    readonly name: string,
    /** The path of the map that names it. */
    readonly from: string | undefined,
  ) {}

  static {
    brand(this, 'export');
  }
}
