import { CaptureError } from '../../errors.js';
import { formatCount } from '../../units.js';
import { gunzip, InflateError } from './gunzip.js';
import { type ByteSource, CHUNK_BYTES, type ResourceScope } from './source.js';

/** The content of a gzip file. If that is cut short, the content ends there and `onCut` is told the place. */
export function gzipSource(packed: ByteSource, scope: ResourceScope, onCut: (place: string) => void): ByteSource {
  const inflated = gunzip(packed.chunks, CHUNK_BYTES, scope.signal);
  scope.defer(() => void inflated.return(undefined).catch(() => {}));
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      yield* inflated;
    } catch (error) {
      if (!(error instanceof InflateError)) throw error;
      const place = `byte ${formatCount(error.offset)}`;
      if (error.cutShort) return onCut(place);
      throw new CaptureError(`the gzip file is damaged after ${place}: ${error.message}. Copy or compress it again`);
    }
  }
  return { chunks: chunks(), seekable: null, progress: packed.progress };
}
