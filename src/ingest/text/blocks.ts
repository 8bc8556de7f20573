import type { Capture, EdgeBlock } from '../capture.js';
import type { EdgeWriter } from '../edge-writer.js';
import type { TextInput } from './text-input.js';

/** The part of a reader that follows the header. */
export interface BodyReader {
  readonly writer: EdgeWriter;
  /** Consumes the whole lines or words that the input holds. */
  scan(): void;
  /** Consumes what is left at the end of the input, and gives the capture's end. */
  finish(): number | null;
}

export function captureOf(input: TextInput, body: BodyReader, facts: Omit<Capture, 'blocks' | 'endNs'>): Capture {
  async function* blocks(): AsyncGenerator<EdgeBlock> {
    const { writer } = body;
    try {
      try {
        do {
          body.scan();
          if (writer.count > 0) yield writer.take();
        } while (await input.more());
        capture.endNs = body.finish();
      } finally {
        // Also hands over the rows before a fault, ahead of its error.
        if (writer.count > 0) yield writer.take();
      }
    } finally {
      await input.close();
    }
  }
  const capture: Capture = { ...facts, endNs: null, blocks: blocks() };
  return capture;
}
