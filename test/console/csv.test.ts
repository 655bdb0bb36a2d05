import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { toCsv } from '../../src/console/csv.js';

test('plain text is read back as it was', () => {
  const rows = [['user-1', 'a "quote", a comma', 'two\nlines', 'a=b', 'é;ü', '']];
  expect(parse(toCsv(rows), { bom: true })).toEqual(rows);
});

test.each(['=1+1', '+1', '-1+1', '@SUM(A1)', ' =1', '\t=1', '\r=1', '＝1', '"=1', 'a;=1', 'a\t=1', 'a\n=1'])(
  '%j starts no formula, whichever separator the spreadsheet takes',
  (text) => {
    const csv = toCsv([['first', text]]);
    for (const cell of csv.split(/[,;\t\r\n]/)) expect(cell).not.toMatch(/^[\s"]*[=+\-@＝]/);
    expect(parse(csv, { bom: true })[0][1].replaceAll("'", '')).toBe(text);
  },
);
