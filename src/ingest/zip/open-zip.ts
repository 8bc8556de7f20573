import { CaptureError } from '../../errors.js';
import { printable } from '../../units.js';
import type { ReaderResult } from '../analyzer.js';
import type { ResourceScope, SeekableBytes } from '../bytes/source.js';
import type { ReadOptions } from '../capture.js';
import { Archive } from './archive.js';

/** Tells the sessions that are ZIP files apart by the member that describes them. */
export async function openZip(file: SeekableBytes, options: ReadOptions, scope: ResourceScope): Promise<ReaderResult> {
  const archive = await Archive.open(file, scope.signal);
  const sigrok = archive.members.get('metadata');
  if (sigrok) return (await import('../sigrok/session.js')).openSigrokSession(archive, sigrok, options);
  // DSView and Logic 2 store one channel after another, so a cut takes whole channels.
  if (archive.cutAt !== null) throw archive.cutBefore('a channel or the description of the capture');
  const dsview = archive.members.get('header');
  if (dsview) return (await import('../dsview/session.js')).openDsviewSession(archive, dsview, options);
  const saleae = archive.members.get('meta.json');
  if (saleae) return (await import('../saleae/session.js')).openSaleaeSession(archive, saleae);
  // Vivado's .ila holds its samples as both of its exports, beside files of its own.
  const ila = archive.members.get('waveform.csv') ?? archive.members.get('waveform.vcd');
  if (ila) {
    const { openText } = await import('../text/open-text.js');
    return { capture: await openText(archive.read(ila), options), progress: archive.progress([ila]) };
  }
  if (archive.members.has('xl/workbook.xml') || archive.members.has('content.xml')) {
    throw new CaptureError("this is a spreadsheet, which flashtrace doesn't read. Pass the CSV that it was made from");
  }
  const names = [...archive.members.keys()];
  const listed = names.slice(0, 5).map(printable).join(', ') + (names.length > 5 ? ', …' : '');
  throw new CaptureError(
    `this ZIP archive is not a sigrok, DSView, Logic 2 or Vivado ILA session: it holds ${listed || 'nothing'}. ` +
      'If a capture is inside, unpack it first',
  );
}
