import type { Environment } from '../specs/environment-value.js';

export interface FactoryOptions {
  /** `false` never generates code. By default, a component that is created often is compiled. */
  readonly jit?: boolean | undefined;
  /** Where environment values are read from, in place of `process.env`. A number or a flag counts as its text. */
  readonly env?: Environment | undefined;
}

export interface DisposeOptions {
  /**
   * The milliseconds to wait for the builds under way, and for each disposer. One that takes longer is reported
   * by name, and the rest are still closed. By default there is no limit.
   */
  readonly timeout?: number | undefined;
}
