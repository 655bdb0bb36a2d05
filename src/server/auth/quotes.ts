/** A `.env` file's reader takes the quotes off a value, but `docker run --env-file` and Windows's `set` keep them. */
export function withoutQuotes(text: string): string {
  return /^(["'`])(.*)\1$/s.exec(text)?.[2] ?? text;
}
