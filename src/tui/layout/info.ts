import { infoText } from '../../export/info/text.js';
import type { Paint } from '../../export/text/layout.js';
import type { ViewContext } from '../state/view-context.js';
import { gap, type Line, paragraph, span } from './text.js';

/** A line that is too long goes on under its last column. */
function wrapLine(text: string, width: number): Line[] {
  const lead = /^.{0,24} {2}/.exec(text)?.[0] ?? '';
  return paragraph(text.slice(lead.length), width, [span(` ${lead}`)]);
}

/** What `flashtrace info` prints, at the terminal's width. */
export function infoLines({ state: { columns }, loaded }: ViewContext): Line[] {
  const info = loaded.reports?.info;
  if (!info) return [];
  const styles = new Map<string, Parameters<Paint>[0]>();
  const report = infoText({ ...info, evidence: [] }, loaded.title, (style, text) => {
    styles.set(text, style);
    return text;
  });
  return [
    ...report
      .flatMap((text) => text.split('\n'))
      .flatMap((text) => (text.length < columns ? [[gap(1), span(text, styles.get(text))]] : wrapLine(text, columns))),
    [],
    [span(' Evidence', 'bold')],
    ...info.evidence.flatMap((sentence) => paragraph(sentence, columns, [span('   - ')])),
  ];
}
