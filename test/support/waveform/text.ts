/** A text file's bytes. */
export const fileOf = (lines: Iterable<string>) => new TextEncoder().encode([...lines].join(''));

/** A rate as sigrok and DSView spell it, such as `24 MHz`. */
export function rateText(rateHz: number) {
  const [scale, prefix] = rateHz >= 1e9 ? [1e9, 'G'] : rateHz >= 1e6 ? [1e6, 'M'] : [1e3, 'k'];
  return `${rateHz / scale} ${prefix}Hz`;
}
