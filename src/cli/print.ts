import type { Finding, Section } from '../tooling/finding.js';

/** Some of the text is DPI's or the app's, and must not drive the terminal. */
function indented(text: string, indent: number): string {
  return text.replace(/(?!\n)\p{Cc}/gu, ' ').replaceAll('\n', `\n${' '.repeat(indent)}`);
}

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) console.warn(`Warning: ${warning}`);
}

/** For the commands that go on whatever was found: the checks do not run the app, and can be wrong about it. */
export function printFindings(findings: Finding[]): void {
  for (const { level, text } of findings) {
    console.log(`${level === 'warn' || level === 'fail' ? 'Warning: ' : ''}${indented(text, 4)}`);
  }
}

export function printSection({ title, findings }: Section): void {
  const lines = findings.map(({ level, text }) => `  ${level.padEnd(6)}${indented(text, 8)}`);
  console.log(`${[title, ...lines].join('\n')}\n`);
}
