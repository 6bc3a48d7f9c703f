// What the page is given. All of it is text from a map, and is only ever shown as text.

export interface PageModel {
  readonly title: string;
  /** The component that is shown when the address names none. */
  readonly first: string | undefined;
  readonly components: readonly PageComponent[];
  /** Those that belong to no component. */
  readonly faults: readonly string[];
}

export interface PageComponent {
  readonly name: string;
  /** In a few words: its class and its scope. */
  readonly summary: string;
  /** Each a heading and its text. */
  readonly facts: readonly (readonly [string, string])[];
  readonly needs: readonly PageDependency[];
  readonly faults: readonly string[];
}

export interface PageDependency {
  readonly name: string;
  /** Where it goes, and with which options. */
  readonly role: string;
  readonly why: string;
  readonly isDeferred: boolean;
}
