import { groupBy } from '../support/lists.js';
import type { PageComponent, PageModel, PageDependency } from './model.js';

/** A link is one reference between two components. */
export interface Link extends PageDependency {
  readonly holder: string;
}

/** Looks components up by name, by address and by what they need. */
export class Catalogue {
  readonly #components: ReadonlyMap<string, PageComponent>;
  readonly #byAddress: ReadonlyMap<string, PageComponent>;
  readonly #incoming: ReadonlyMap<string, Link[]>;

  constructor({ components }: PageModel) {
    this.#components = new Map(components.map((each) => [each.name, each]));
    this.#byAddress = new Map(components.map((each) => [addressOf(each.name), each]));
    const links = components.flatMap(({ name }) => this.from(name));
    this.#incoming = groupBy(links, ({ name }) => name);
  }

  get(name: string): PageComponent {
    return this.#components.get(name)!;
  }

  at(address: string): PageComponent | undefined {
    return this.#byAddress.get(address) ?? this.#components.get(address.slice(1));
  }

  from(holder: string): Link[] {
    return this.get(holder).needs.map((need) => ({ ...need, holder }));
  }

  to(name: string): readonly Link[] {
    return this.#incoming.get(name) ?? [];
  }
}

/** Half of a surrogate pair is replaced, because a URL cannot encode it. */
export function addressOf(name: string): string {
  return `#${encodeURIComponent(name.replace(/\p{Surrogate}/gu, '\ufffd'))}`;
}
