import type { Wording } from '../../errors/diagnostic.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { Form } from '../typescript/compiler.js';
import type { ResolvedMention } from './imports.js';

/** Only the compiler can tell these facts. Without a compiler, none is set. */
export interface TypeFacts {
  /** These components of generic classes have the type of their `new`. */
  readonly inferred?: ReadonlySet<PlanNode>;
  /** The type arguments of these components are `any`, because there is nothing to infer them from. */
  readonly open?: readonly PlanNode[];
  /** The calls of these components compile only if each collection among their arguments has one type for all its members. */
  readonly uniform?: ReadonlySet<PlanNode>;
  /** The calls of these components would not compile in a generated module, so their types are written without a call. */
  readonly withoutCall?: ReadonlySet<PlanNode>;
  /** The functions of these components return a thenable that is not a native promise, and so is not awaited. */
  readonly unawaited?: ReadonlySet<PlanNode>;
  /** With this, a private member has its type in exact code. Without it, as for autowiring, it is `any` and no candidate. */
  readonly typesPrivateMembers?: boolean;
  readonly exports?: ReadonlyMap<ResolvedMention, ExportFact>;
}

/** The compiler says one of these things about each class, function or type that a map names. */
export type ExportFact =
  | {
      readonly kind: 'value';
      readonly form: Form;
      /** The name of a declared class is the type of its instances too. That of a constant is not. */
      readonly isAlsoType: boolean;
      readonly isIncomplete: boolean;
      readonly isEsmOnly: boolean;
    }
  | { readonly kind: 'type'; readonly requiredArguments: number }
  | { readonly kind: 'untyped'; readonly reason: Wording }
  | FaultyExport;

export interface FaultyExport {
  readonly kind: 'faulty';
  readonly reason: Wording;
  /** This is set if the module has no export of that name at all. */
  readonly isMissing: boolean;
}
