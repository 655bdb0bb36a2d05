import { getNodeValue, type Node, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { settingsError } from './error.js';
import { readTextFile } from './text-file.js';

const SYNTAX_MISTAKES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'unexpected word or symbol; text goes in straight double quotes',
  PropertyNameExpected: 'a key in double quotes is expected; is there a comma too many?',
  ValueExpected: 'a value is expected',
  ColonExpected: 'a colon is expected',
  CommaExpected: 'a comma is expected',
  CloseBraceExpected: 'a closing } is expected',
  CloseBracketExpected: 'a closing ] is expected',
  EndOfFileExpected: 'the file should end here',
  UnexpectedEndOfComment: 'a comment needs its closing */',
  UnexpectedEndOfString: 'a closing quote is expected',
  InvalidEscapeCharacter: 'a backslash must be doubled; write paths with /',
};

const SYNTAX = { allowTrailingComma: true };

/**
 * Reads JSON that may have comments and trailing commas. A mistake is named by its line, and never quoted, as the
 * text may hold a secret. A repeated key is a mistake too.
 */
export function readJsonFile(file: string): unknown {
  const text = readTextFile(file);
  const refuse = (line: number, column: number, mistake: string): never => {
    throw settingsError(file, `line ${line + 1}, column ${column + 1}: ${mistake}`);
  };
  const openObjects: Set<string>[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void openObjects.push(new Set()),
      onObjectEnd: () => void openObjects.pop(),
      onObjectProperty(key, _offset, _length, line, column) {
        const keys = openObjects.at(-1);
        if (keys?.has(key)) refuse(line, column, `"${key}" is given twice. Keep one.`);
        keys?.add(key);
      },
      onError(code, _offset, _length, line, column) {
        const mistake = SYNTAX_MISTAKES[printParseErrorCode(code)] ?? 'unexpected character';
        refuse(line, column, `not valid JSON (${mistake}).`);
      },
    },
    SYNTAX,
  );
  return getNodeValue(parseTree(text, [], SYNTAX) as Node);
}
