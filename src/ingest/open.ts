import { basename } from 'node:path';
import { CaptureError } from '../errors.js';
import { finding } from '../findings.js';
import { printable } from '../units.js';
import { logicOnly } from './analog/logic-only.js';
import { type Digitizer, isAnalog } from './analog-capture.js';
import type { ReaderResult } from './analyzer.js';
import { pathSource } from './bytes/file.js';
import { type ByteSource, memorySource, peek, type ResourceScope, type SeekableBytes } from './bytes/source.js';
import { streamSource } from './bytes/stream.js';
import type { Capture, CaptureInput, EdgeBlock, OpenCapture, ReadOptions } from './capture.js';
import { withSavedRate } from './scope/settings-file.js';
import { type FileKind, identify, refuseByName, SIGNATURE_BYTES } from './signature.js';

const MAX_GZIP_LAYERS = 4;

/**
 * Opens a capture of any format, chosen by content; one with analog channels goes through `digitize`. An abort throws
 * the signal's reason.
 */
export async function openCapture(
  input: CaptureInput,
  options: ReadOptions = {},
  digitize: Digitizer = logicOnly,
): Promise<OpenCapture> {
  const opener = new CaptureOpener(options);
  try {
    const { capture: record, progress } = await opener.read(input);
    const capture = isAnalog(record) ? await digitize(record) : record;
    opener.signal.throwIfAborted();
    capture.blocks = opener.walk(capture, capture.blocks);
    return { capture, progress, close: () => opener.close() };
  } catch (error) {
    await opener.close();
    throw opener.explain(error);
  }
}

/** Unwraps an input down to its reader, and owns all that is opened on the way. */
class CaptureOpener implements ResourceScope {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private readonly releases: (() => unknown)[] = [];
  private closing: Promise<void> | null = null;
  /** Where a gzip layer was cut short. */
  private cut: string | null = null;

  constructor(private readonly options: ReadOptions) {
    const abort = (): void => void this.close();
    options.signal?.addEventListener('abort', abort);
    this.defer(() => options.signal?.removeEventListener('abort', abort));
    if (options.signal?.aborted) abort();
  }

  defer(release: () => unknown): void {
    if (this.signal.aborted) void Promise.resolve(release()).catch(() => {});
    else this.releases.push(release);
  }

  close(): Promise<void> {
    this.controller.abort(this.options.signal?.reason);
    this.closing ??= Promise.allSettled(this.releases.map(async (release) => release())).then(() => {});
    return this.closing;
  }

  async read(input: CaptureInput): Promise<ReaderResult> {
    if (input instanceof Uint8Array) return this.readSource(memorySource(input, this));
    if (typeof input !== 'string') return this.readSource(streamSource(input, this));
    const source = await pathSource(input, this);
    if (!source) return this.readFolder(input);
    return this.readSource(source, input).catch((error: unknown) => {
      throw (error instanceof CaptureError && refuseByName(input)) || error;
    });
  }

  private async readFolder(folder: string): Promise<ReaderResult> {
    const { openFolder } = await import('./folder.js');
    const file = async (path: string): Promise<ByteSource> => {
      const source = await pathSource(path, this);
      if (source) return source;
      throw new CaptureError(`${printable(path)} is a folder, where a channel's file was expected`);
    };
    return openFolder(folder, {
      bytes: async (path) => (await this.unwrap(await file(path))).source,
      capture: async (path) => this.readSource(await file(path), path),
    });
  }

  /** Takes off any gzip layers, and says what is inside. */
  private async unwrap(
    outer: ByteSource,
    layers = 0,
  ): Promise<{ kind: Exclude<FileKind, 'gzip'>; source: ByteSource }> {
    const { head, chunks } = await peek(outer.chunks, SIGNATURE_BYTES);
    const source = { ...outer, chunks };
    const kind = identify(head);
    if (kind !== 'gzip') return { kind, source };
    if (layers === MAX_GZIP_LAYERS) {
      throw new CaptureError(`the file is gzipped more than ${MAX_GZIP_LAYERS} times over. Unpack it first`);
    }
    const { gzipSource } = await import('./bytes/gzip.js');
    const content = gzipSource(source, this, (cut) => {
      this.cut ??= cut;
    });
    return this.unwrap(content, layers + 1);
  }

  private async readSource(outer: ByteSource, path = ''): Promise<ReaderResult> {
    const { kind, source } = await this.unwrap(outer);
    const { chunks } = source;
    switch (kind) {
      case 'zip':
        return (await import('./zip/open-zip.js')).openZip(await this.seekable(source), this.options, this);
      case 'fst':
        return (await import('./fst/open-fst.js')).openFst(source, path, this.options, this);
      case 'oscilloscope':
        return (await import('./scope/waveform-file.js')).openWaveformFile(await this.seekable(source), this.signal);
      case 'saleae-analog': {
        const { openAnalogExport } = await import('./saleae/analog-export.js');
        return { capture: await openAnalogExport(basename(path) || 'the file', chunks), progress: source.progress };
      }
      case 'saleae-channel':
        throw new CaptureError(
          'this is one channel of a Logic 2 binary export. Pass the folder that holds all its digital_N.bin files',
        );
      case 'text': {
        const { openText } = await import('./text/open-text.js');
        return { capture: await openText(chunks, await withSavedRate(path, this.options)), progress: source.progress };
      }
    }
  }

  private async seekable(source: ByteSource): Promise<SeekableBytes> {
    return source.seekable ?? (await import('./bytes/spool.js')).spool(source.chunks, this);
  }

  /** Closes the input however the walk ends. A walk that `close` interrupts just ends. */
  async *walk(capture: Capture, blocks: AsyncIterable<EdgeBlock>): AsyncGenerator<EdgeBlock> {
    try {
      for await (const block of blocks) {
        this.signal.throwIfAborted();
        yield block;
        this.signal.throwIfAborted();
      }
      if (this.cut && !capture.notices.some(({ rule }) => rule === 'capture/truncated')) {
        const message = `The gzip file is cut short at ${this.cut}; everything before that was read`;
        capture.notices.push(finding('capture/truncated', 'warning', capture.endNs, message));
      }
    } catch (error) {
      if (!this.signal.aborted || this.options.signal?.aborted) throw this.explain(error);
    } finally {
      await this.close();
    }
  }

  /** Puts the first cause first: a reader can't know of an abort or a cut beneath it. */
  explain(error: unknown): unknown {
    if (this.options.signal?.aborted) return this.options.signal.reason;
    if (!this.cut || !(error instanceof CaptureError)) return error;
    return new CaptureError(`the gzip file is cut short at ${this.cut}; in what is left, ${error.message}`, {
      cause: error,
    });
  }
}
