import type { Lifetime } from '../../specs/spec-data.js';
import { memberOf, type Member, type Source } from '../tree.js';

/** The settings that a file gives to each of its components that has none of its own. */
export interface Defaults {
  readonly lifetime?: Lifetime | undefined;
  readonly autowire?: boolean | undefined;
}

/** One component as a map wrote it. */
export interface Definition {
  readonly name: string;
  readonly source: Source;
  /** The offset of the component's name. */
  readonly at: number;
  readonly defaults: Defaults;
  /** The whole definition. Throws if it cannot be made a tree. */
  read(): Member;
  /** One key of the definition, even if the others are faulty. */
  peek(key: string): Member | undefined;
}

/** The globs under one file's `discover`. Only the commands follow them. */
export interface Discover {
  readonly globs: readonly { readonly text: string; readonly at: number }[];
  readonly source: Source;
  readonly defaults: Defaults;
}

export class FileDefinition implements Definition {
  constructor(
    readonly name: string,
    private readonly member: Member,
    readonly source: Source,
    readonly defaults: Defaults,
  ) {}

  get at(): number {
    return this.member.at;
  }

  read(): Member {
    return this.member;
  }

  peek(key: string): Member | undefined {
    return memberOf(this.member.value, key);
  }
}
