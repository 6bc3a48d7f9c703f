import type { Lifetime } from '../../specs/spec-data.js';
import type { Member, Source } from '../tree.js';

/** What a file says for its components that do not say it themselves. */
export interface Defaults {
  readonly lifetime?: Lifetime | undefined;
  readonly autowire?: boolean | undefined;
}

/** One component as a map wrote it. */
export interface Definition {
  readonly name: string;
  readonly source: Source;
  /** Where its name stands. */
  readonly at: number;
  readonly defaults: Defaults;
  /** All of it. Throws if it cannot be made a tree. */
  read(): Member;
  /** One of its keys, whatever is wrong with the others. */
  peek(key: string): Member | undefined;
}

/** The globs under one file's `discover`. Only the commands follow them. */
export interface Discover {
  readonly globs: readonly { readonly text: string; readonly at: number }[];
  readonly source: Source;
  readonly defaults: Defaults;
}

export class FileDefinition implements Definition {
  readonly #member: Member;

  constructor(
    readonly name: string,
    member: Member,
    readonly source: Source,
    readonly defaults: Defaults,
  ) {
    this.#member = member;
  }

  get at(): number {
    return this.#member.at;
  }

  read(): Member {
    return this.#member;
  }

  peek(key: string): Member | undefined {
    const { value } = this.#member;
    return value.kind === 'mapping' ? value.members.find((member) => member.key === key) : undefined;
  }
}
