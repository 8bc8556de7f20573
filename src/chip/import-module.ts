/** A file of its own, since the command's script has no `import()` and is handed this function by src/cli/main.ts. */
export const importModule = (specifier: string): Promise<Record<string, unknown>> => import(specifier);
