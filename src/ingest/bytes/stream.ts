import { CaptureError, FlashtraceError } from '../../errors.js';
import { formatCount } from '../../units.js';
import type { ByteSource, ResourceScope } from './source.js';
import { explainSystemError } from './system-error.js';

/** Passes chunks on as they arrive. An abort gets through even while the stream is stalled. */
export function streamSource(stream: AsyncIterable<Uint8Array>, scope: ResourceScope): ByteSource {
  const iterator = stream[Symbol.asyncIterator]();
  scope.defer(() => {
    // A stalled iterator answers `return` only after its next chunk, so that isn't waited for.
    if ('destroy' in stream && typeof stream.destroy === 'function') stream.destroy();
    Promise.resolve(iterator.return?.()).catch(() => {});
  });

  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let position = 0; ; ) {
      scope.signal.throwIfAborted();
      const next = await untilAborted(iterator.next(), scope.signal).catch((cause: unknown) => {
        if (scope.signal.aborted || cause instanceof FlashtraceError) throw cause;
        const message = `the input failed after ${formatCount(position, 'byte')}: ${explainSystemError(cause)}`;
        throw new CaptureError(message, { cause });
      });
      if (next.done) return;
      if (!(next.value instanceof Uint8Array)) {
        throw new CaptureError('the input stream gives text or objects. It must give bytes: open it with no encoding');
      }
      position += next.value.length;
      if (next.value.length > 0) yield next.value;
    }
  }
  return { chunks: chunks(), seekable: null, progress: () => null };
}

function untilAborted<T>(pending: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}
