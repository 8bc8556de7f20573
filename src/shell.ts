// Options that are printed for the user to paste.

/** One word for a POSIX shell. */
export const shellWord = (text: string): string =>
  /^[\w.,=/+:@%-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;

/** A program splits its own command line, where backslashes escape a quote. Quotes don't stop cmd.exe expanding %NAME%. */
function cmdWord(text: string): string {
  const quoted = (part: string) => `"${part.replace(/(\\+)(?="|$)/g, '$1$1').replaceAll('"', '""')}"`;
  return text.split('%').map(quoted).join('^%');
}

/** PowerShell takes typographic quotes for plain ones. */
const powerShellWord = (text: string): string => `'${text.replace(/['‘’‚‛]/g, '$&$&')}'`;

/** On Windows the shell can't be known, so where no spelling suits both cmd.exe and PowerShell, each gets its own. */
export function optionText(flag: string, value: string, platform = process.platform): string {
  if (platform !== 'win32') return `${flag} ${shellWord(value)}`;
  // To PowerShell, a bare comma makes a list.
  if (/^[\w.=/+:]+$/.test(value)) return `${flag} ${value}`;
  const forCmd = `${flag} ${cmdWord(value)}`;
  return /[$`%"“”„]|\\$/.test(value) ? `${forCmd} (in PowerShell: ${flag} ${powerShellWord(value)})` : forCmd;
}

export const mapOption = (map: string): string => optionText('--map', map);
