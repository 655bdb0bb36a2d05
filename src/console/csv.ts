/** A spreadsheet runs a cell that starts with one of these, quoted or not, unless an apostrophe comes first. */
const FORMULA_START = /(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** Where the list separator is a semicolon or a tab, a spreadsheet also starts a cell after each of those. */
const cell = (text: string): string => `"${text.replace(FORMULA_START, "'").replaceAll('"', '""')}"`;

/** The byte order mark tells Excel that it is UTF-8. */
export const toCsv = (rows: string[][]): string =>
  `\ufeff${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
