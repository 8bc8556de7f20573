import { infoText } from '../../export/info/text.js';
import type { Paint } from '../../export/text/layout.js';
import type { Scene } from '../state/scene.js';
import { gap, type Line, paragraph, span } from './text.js';

/** A line that is too long goes on under its last column. */
function folded(text: string, width: number): Line[] {
  const lead = /^.{0,24} {2}/.exec(text)?.[0] ?? '';
  return paragraph(text.slice(lead.length), width, [span(` ${lead}`)]);
}

/** What `flashtrace info` prints, at the terminal's width. */
export function infoLines({ state: { columns }, model }: Scene): Line[] {
  const info = model.reports?.info;
  if (!info) return [];
  const looks = new Map<string, Parameters<Paint>[0]>();
  const report = infoText({ ...info, evidence: [] }, model.title, (look, text) => {
    looks.set(text, look);
    return text;
  });
  return [
    ...report
      .flatMap((text) => text.split('\n'))
      .flatMap((text) => (text.length < columns ? [[gap(1), span(text, looks.get(text))]] : folded(text, columns))),
    [],
    [span(' Evidence', 'bold')],
    ...info.evidence.flatMap((sentence) => paragraph(sentence, columns, [span('   - ')])),
  ];
}
