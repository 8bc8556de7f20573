/** The files in 0.1.0/ are what that release wrote or accepted. See README.md before you change one. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const released = (name: string) => fileURLToPath(new URL(`0.1.0/${name}`, import.meta.url));
export const releasedText = (name: string) => readFileSync(released(name), 'utf8');

export const DECODERS = ['standalone.mjs', 'extending.mjs', 'every-limit.cjs'].map((name) =>
  released(`decoders/${name}`),
);
