import { COST, overBudget } from '../../errors/budget.js';
import { combineFaults, type ComponentFactoryError } from '../../errors/component-factory-error.js';
import { countOf, quote } from '../../errors/text.js';
import { convert, VALUE_TYPES, type ValueType } from '../../specs/value-types.js';
import { isPlaceholder, toValue } from '../../specs/values.js';
import { markWritten } from '../../specs/written.js';
import { MAX_NESTING, MAX_VALUES } from '../../support/limits.js';
import { readObject } from '../readers/object-reader.js';
import { tooDeep, tooManyValues, type List, type Mapping, type Source, type Tree } from '../tree.js';
import { FieldReader, isNothing, textOf, type Fields } from './fields.js';

/** Reads the plain data of one component: literals, typed text, and the lists and mappings around values. */
export class DataReader extends FieldReader {
  readonly #locatesMembers: boolean;
  readonly #component: string;
  #values = 0;
  #spent = 0;

  constructor(source: Source, component: string, locatesMembers: boolean) {
    super(source);
    this.#component = component;
    this.#locatesMembers = locatesMembers;
  }

  /** Applies the limit on values. The reader of a file could not count those inside the text of a `type: json`. */
  #count(values: number, at: number): void {
    this.#values += values;
    if (this.#values > MAX_VALUES) throw combineFaults([tooManyValues(this.source, at)]);
  }

  /** Counts what the component costs beyond the values that the reader of its file has counted. */
  spend(values: number, at: number): void {
    this.#spent += values;
    if (this.source.budget?.spendFor(this.#component, this.#spent) === false)
      throw combineFaults([overBudget(this.source.locate(at))]);
  }

  /** `JSON.parse` cannot be interrupted, so its text is counted first: a value for each comma and bracket. */
  #spendOnJson(text: string, at: number): void {
    const marks = [...',[{'].reduce((sum, mark) => sum + countOf(mark, text), 0);
    this.spend(text.length * COST.character + marks, at);
  }

  protected valueType(fields: Fields): ValueType | undefined {
    return fields.has('type')
      ? VALUE_TYPES.get(this.word(fields.get('type'), [...VALUE_TYPES.keys()])!)
      : undefined;
  }

  protected typed(tree: Tree, type: ValueType, depth: number): unknown {
    const isText = tree.kind === 'scalar' && typeof tree.value === 'string';
    if (tree.kind === 'error' || (type === 'json' && !isText)) return this.literal(tree, depth);
    if (type === 'null' && isNothing(tree)) return null;
    if (type === 'json') this.#spendOnJson(textOf(tree)!, tree.at);

    const isNumber = tree.kind === 'scalar' && typeof tree.value === 'number';
    const text = isNumber && type !== 'string' ? String(tree.value) : textOf(tree);
    const value = text === undefined ? text : convert(text, type);
    if (value === undefined) {
      const subject = text === undefined || text.length > 60 ? 'this' : quote(text);
      return this.fail(tree.at, `${subject} is not of type ${type}`);
    }
    if (type !== 'json') return value;
    const parsed = this.#treeOf(value, tree.at);
    return parsed && this.literal(parsed, depth);
  }

  #treeOf(json: unknown, at: number): Tree | undefined {
    try {
      return readObject(json, this.source, at);
    } catch (error) {
      this.faults.push(error as ComponentFactoryError);
      return undefined;
    }
  }

  protected literal(tree: Tree, depth: number): unknown {
    if (tree.kind === 'error') return this.reject(tree, '');
    if (tree.kind !== 'scalar')
      return tree.proxy ?? this.container(tree, depth, (item) => this.literal(item, depth + 1));
    return isPlaceholder(toValue(tree.value))
      ? this.fail(tree.at, '{ value } holds only data.', 'Use { collection }.')
      : tree.value;
  }

  /** An array for a list, and a plain object for a mapping. `depth` counts the lists and mappings around it. */
  protected container(
    tree: List | Mapping,
    depth: number,
    read: (item: Tree) => unknown,
  ): object | undefined {
    if (!this.#admits(tree, depth)) return undefined;
    if (tree.kind === 'list') return this.#written(tree.items.map(read), tree);
    return this.#written(Object.fromEntries(this.#entriesOf(tree, read)), tree);
  }

  protected map(
    tree: Mapping,
    depth: number,
    read: (item: Tree) => unknown,
  ): Map<string, unknown> | undefined {
    return this.#admits(tree, depth) ? this.#written(new Map(this.#entriesOf(tree, read)), tree) : undefined;
  }

  #admits(tree: List | Mapping, depth: number): boolean {
    if (depth >= MAX_NESTING && this.faults.at(-1)?.code !== 'LIMIT_EXCEEDED')
      this.faults.push(tooDeep(this.source, tree.at));
    this.#count((tree.kind === 'list' ? tree.items : tree.members).length, tree.at);
    return depth < MAX_NESTING;
  }

  #entriesOf(tree: Mapping, read: (item: Tree) => unknown): [string, unknown][] {
    return Array.from(this.members(tree), ([key, { value }]) => [key, read(value)]);
  }

  #written<T extends object>(container: T, tree: List | Mapping): T {
    if (!this.#locatesMembers) return markWritten(container);
    return markWritten(container, (key) => {
      const part =
        tree.kind === 'list' ? tree.items[Number(key)] : tree.members.find((each) => each.key === key);
      return this.source.locate(part!.at);
    });
  }
}
