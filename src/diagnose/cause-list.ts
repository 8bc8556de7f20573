import { type Finding, SEVERITIES } from '../findings.js';
import type { Cause, PlacedFinding } from '../report.js';
import type { Decoded } from '../transaction.js';
import { splitAdvice } from './advice.js';
import { depthOf, explains, rankOf, usualFix } from './ranking.js';

const MOST_RECENT = 256;

/** The transactions that a message names, as in `Write Enable at #4`. */
const citations = (message: string): number[] => [...message.matchAll(/#(\d+)/g)].map(([, index]) => Number(index));
const mayBeCause = ({ rule, severity }: Finding): boolean => severity !== 'info' && rankOf(rule) !== null;
/** The levels that the lines rest at belong to no one moment. */
const isAboutLevels = ({ rule, at_ns }: Finding): boolean => rule.startsWith('signal/') && at_ns === null;
const gravity = ({ severity }: Finding): number => SEVERITIES.indexOf(severity);
const withoutStop = (text: string): string => text.replace(/\.$/, '');

const rootFirst = (a: PlacedFinding, b: PlacedFinding): number =>
  depthOf(a.rule) - depthOf(b.rule) || gravity(a) - gravity(b) || (a.index ?? -1) - (b.index ?? -1);

/** Groups findings by rule, counts each consequence under its cause, and ranks what is left. */
export class CauseList {
  /** Of each rule that stands by itself somewhere, its first finding of the gravest kind. */
  private readonly examples = new Map<string, PlacedFinding>();
  /** How many transactions went wrong for each set of rules. */
  private readonly spoiled = new Map<string, { rules: string[]; count: number }>();
  /** The rules seen so far whose consequences come in later frames. */
  private readonly lasting = new Set<string>();
  /** The rules that spoiled each of the latest such transactions. */
  private readonly recent = new Map<number, string[]>();
  /** For rules found only after some of their transactions had been counted, how many those were. */
  private readonly late = new Map<string, number>();

  /** `blamed` is a rule that hindsight holds against this transaction, though its finding may be on another. */
  add({ findings, index }: Decoded, blamed?: string): void {
    const own = findings.filter(mayBeCause);
    if (own.length === 0 && blamed === undefined) return;
    const present = [...new Set([...(blamed ? [blamed] : []), ...own.map(({ rule }) => rule)])];
    const roots = new Set<string>();
    const cited = own.flatMap(({ message }) => citations(message).flatMap((each) => this.recent.get(each) ?? []));
    for (const rule of present) roots.add(rootOf(rule, [...present, ...cited, ...this.lasting]));
    for (const each of own) {
      const example = this.examples.get(each.rule);
      if (!roots.has(each.rule) || (example && gravity(example) <= gravity(each))) continue;
      this.examples.set(each.rule, { index, ...each });
      if ((rankOf(each.rule)?.reach ?? 'frame') !== 'frame') this.lasting.add(each.rule);
    }
    const rules = [...roots].sort();
    this.recent.set(index, rules);
    if (this.recent.size > MOST_RECENT) this.recent.delete(this.recent.keys().next().value ?? index);
    const entry = this.spoiled.get(rules.join()) ?? { rules, count: 0 };
    this.spoiled.set(rules.join(), entry);
    entry.count++;
  }

  /** Has a rule account for transactions that were counted before it was found. */
  backdate(rule: string, count: number): void {
    this.late.set(rule, (this.late.get(rule) ?? 0) + count);
  }

  /** `notices` are the findings about the capture as a whole, which say more than a transaction's of the same rule. */
  report(notices: readonly Finding[], transactions: number): Cause[] {
    const examples = new Map(this.examples);
    const noticed = notices.filter(mayBeCause).sort((a, b) => gravity(b) - gravity(a));
    for (const notice of noticed)
      examples.set(notice.rule, { index: this.examples.get(notice.rule)?.index ?? null, ...notice });
    for (const rule of examples.keys()) {
      const count = this.count((each) => each === rule);
      if (rankOf(rule)?.whenWidespread && count > 0 && 2 * count < transactions) examples.delete(rule);
    }
    const everywhere = [...examples.keys()].filter(
      (rule) => rankOf(rule)?.reach === 'capture' || this.late.has(rule) || !this.examples.has(rule),
    );
    return [...examples.values()]
      .filter(({ rule }) => rootOf(rule, everywhere) === rule)
      .sort(rootFirst)
      .map((example) => {
        const { rule } = example;
        const wholeBus = !this.examples.has(rule) && (rule.startsWith('bus/') || isAboutLevels(example));
        const counted = this.count((each) => rootOf(each, everywhere) === rule);
        const backdated = this.count((each) => each === rule) + (this.late.get(rule) ?? 0);
        return causeOf(example, wholeBus ? transactions : Math.max(counted, backdated));
      });
  }

  private count(holds: (rule: string) => boolean): number {
    return [...this.spoiled.values()].reduce((sum, { rules, count }) => sum + (rules.some(holds) ? count : 0), 0);
  }
}

/** Follows a rule back through those of `causes` that explain it. */
function rootOf(rule: string, causes: readonly string[]): string {
  const [cause] = causes.filter((each) => explains(each, rule)).sort((a, b) => depthOf(a) - depthOf(b));
  if (cause === undefined) return rule;
  return rootOf(
    cause,
    causes.filter((each) => each !== rule),
  );
}

function causeOf({ rule, severity, index, at_ns, message }: PlacedFinding, count: number): Cause {
  const { evidence, advice } = splitAdvice(message);
  const fix = withoutStop(advice) || usualFix(rule);
  return { rule, severity, index, at_ns, explains: count, message: withoutStop(evidence), fix };
}
