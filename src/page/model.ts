// The page is given this data. All of it is text from a map, and is only ever shown as text.

export interface PageModel {
  readonly title: string;
  /** This component is shown when the address names none. */
  readonly first: string | undefined;
  readonly components: readonly PageComponent[];
  /** These faults and warnings belong to no component. */
  readonly faults: readonly string[];
  readonly warnings: readonly string[];
}

export interface PageComponent {
  readonly name: string;
  /** The summary gives the class and the scope in a few words. */
  readonly summary: string;
  /** Each fact is a heading and its text. */
  readonly facts: readonly (readonly [string, string])[];
  readonly needs: readonly PageDependency[];
  readonly faults: readonly string[];
  readonly warnings: readonly string[];
}

export interface PageDependency {
  readonly name: string;
  /** The role says where the dependency is injected, and with which options. */
  readonly role: string;
  readonly why: string;
  readonly isDeferred: boolean;
}
