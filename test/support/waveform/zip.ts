import { strToU8, Zip, ZipDeflate } from 'fflate';

export type Member = readonly [name: string, content: string | Uint8Array];

/** A ZIP archive, a few pieces for each member. Equal members give equal bytes, in any time zone. */
export function* zipPieces(members: Iterable<Member>): Iterable<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const archive = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
  });
  for (const [name, content] of members) {
    const member = new ZipDeflate(name);
    member.mtime = new Date(2024, 0, 1);
    archive.add(member);
    member.push(typeof content === 'string' ? strToU8(content) : content, true);
    yield* pieces.splice(0);
  }
  archive.end();
  yield* pieces;
}

export const zip = (members: Iterable<Member>) => new Uint8Array(Buffer.concat([...zipPieces(members)]));
