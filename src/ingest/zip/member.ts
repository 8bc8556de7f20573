import { CaptureError } from '../../errors.js';
import { formatCount } from '../../units.js';

/** Field offsets in this folder are those of PKWARE's APPNOTE.TXT, section 4.3. */
export interface Member {
  name: string;
  headerOffset: number;
  flags: number;
  method: number;
  packedBytes: number;
  /** What it inflates to; null where the archive is cut short inside this member. */
  content: { sizeBytes: number; crc: number } | null;
}

export const LOCAL_HEADER = Buffer.from('PK\x03\x04');
export const LOCAL_HEADER_BYTES = 30;
export const STORED = 0;
export const DEFLATED = 8;

/** sigrok writes a member for each packet from the analyzer, so real sessions have thousands. */
const MAX_MEMBERS = 250_000;

export function checkMemberCount(count: number): void {
  if (count <= MAX_MEMBERS) return;
  throw new CaptureError(
    `the archive has more than ${formatCount(MAX_MEMBERS)} members, which is the limit. Export the capture as VCD`,
  );
}

export function damaged(offset: number, cause: string): CaptureError {
  return new CaptureError(`the archive is damaged at byte ${formatCount(offset)}: ${cause}. Copy or save it again`);
}

export const totalBytes = (members: readonly Member[]): number =>
  members.reduce((sum, { content }) => sum + (content?.sizeBytes ?? 0), 0);

export const dataOffset = (headerOffset: number, header: Buffer): number =>
  headerOffset + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
