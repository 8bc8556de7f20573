/** A fault in what flashtrace was given. The message names the cause, the place and what to try. */
export class FlashtraceError extends Error {
  override readonly name: string = 'FlashtraceError';
}

/** The capture can't be read, or holds no flash bus. */
export class CaptureError extends FlashtraceError {
  override readonly name = 'CaptureError';
}

/** An option is malformed, or doesn't fit the capture or the chip. */
export class OptionError extends FlashtraceError {
  override readonly name = 'OptionError';
}

/** A user's chip decoder can't be loaded, or has a wrong field. */
export class DecoderError extends FlashtraceError {
  override readonly name = 'DecoderError';
}
