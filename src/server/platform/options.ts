import { resolve } from 'node:path';
import * as v from 'valibot';
import { asFields, type Fields } from '../../base/fields.js';
import { settingsError } from '../../settings/error.js';
import { describeMistake } from '../../settings/mistakes.js';
import { findNamedFile, type Project } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';

/** One option, whether it comes from code or from the environment. */
export interface Option {
  /** It holds the default too. Its messages complete "NAME must be …". */
  schema: v.GenericSchema;
  variable?: string;
  /** Its value is never shown in an error. */
  secret?: boolean;
  /** It is needed once this other option is set, and otherwise may be left out. */
  goesWith?: string;
  /** The variable names a file, which this reads. In code the option is the content itself. */
  readFile?(path: string): string;
  keepQuotes?: boolean;
  /** Its value in the settings file, which the variable overrides. */
  fromSettings?(settings: Settings): unknown;
}

/** Options under one name. Unless `required`, it is off until it is given, or any of its variables is set. */
export interface OptionGroup {
  fields: OptionTable;
  required?: boolean;
  /** What is wrong with the fields together. `name` gives a field as the seller wrote it. */
  mistakes?(values: object, name: (field: string) => string): string[];
}

export type OptionTable = Record<string, Option | OptionGroup>;

/** For an option that only code can give. */
export const callback: Option = { schema: v.optional(v.function('a function')) };

/** A `.env` file's reader takes the quotes off a value, but `docker run --env-file` and Windows's `set` keep them. */
export function withoutQuotes(text: string): string {
  return /^(["'`])(.*)\1$/s.exec(text)?.[2] ?? text;
}

type NameOf = (path: string, option?: Option | OptionGroup) => string;

function checkOption({ schema, secret }: Option, value: unknown, name: string, mistakes: string[]): unknown {
  const read = v.safeParse(v.object({ [name]: schema }), { [name]: value }, { abortPipeEarly: true });
  if (read.success) return read.output[name];
  const [{ message }] = read.issues;
  if (secret) mistakes.push(`${name} must be ${message}.`);
  else mistakes.push(...read.issues.map(describeMistake));
  return undefined;
}

function checkTable(
  table: OptionTable,
  given: Fields,
  prefix: string,
  nameOf: NameOf,
  mistakes: string[],
): Fields {
  const values = { ...given };
  for (const [key, option] of Object.entries(table)) {
    const [value, path] = [given[key], prefix + key];
    if (!('fields' in option)) {
      if (option.goesWith && value === undefined && given[option.goesWith] === undefined) continue;
      values[key] = checkOption(option, value, nameOf(path, option), mistakes);
    } else if (value || option.required) {
      const group = checkTable(option.fields, asFields(value) ?? {}, `${path}.`, nameOf, mistakes);
      const name = (field: string): string => nameOf(`${path}.${field}`, option.fields[field]);
      mistakes.push(...(option.mistakes?.(group, name) ?? []));
      values[key] = group;
    }
  }
  return values;
}

/** Options from code, with their defaults. It throws `invalid-settings`, with every mistake. */
export function checkOptions<Options>(table: OptionTable, given: object, source: string): Options {
  const mistakes: string[] = [];
  const values = checkTable(table, given as Fields, '', (path) => path, mistakes);
  if (mistakes.length) throw settingsError(source, ...mistakes);
  return values as Options;
}

function givenBy(table: OptionTable, project: Project): Fields {
  function read(option: Option | OptionGroup): unknown {
    if ('fields' in option) {
      const group = givenBy(option.fields, project);
      return Object.values(group).some((value) => value !== undefined) ? group : undefined;
    }
    const value = (option.variable && project.env[option.variable]) ?? '';
    return (option.keepQuotes ? value : withoutQuotes(value)) || option.fromSettings?.(project.settings);
  }
  return Object.fromEntries(Object.entries(table).map(([key, option]) => [key, read(option)]));
}

function readFiles(table: OptionTable, values: Fields, project: Project, source: string): void {
  for (const [key, option] of Object.entries(table)) {
    const value = values[key];
    if (value && 'fields' in option) readFiles(option.fields, value as Fields, project, source);
    if (typeof value !== 'string' || 'fields' in option || !option.readFile) continue;
    const path = findNamedFile(project.file, value);
    // Anything else may be a key that was pasted in.
    const shown = /\.\w{1,5}$/.test(value) ? resolve(value) : 'that path';
    if (!path) {
      throw settingsError(
        source,
        `${option.variable} must be a file's path, and there is no file at ${shown}.`,
      );
    }
    values[key] = option.readFile(path);
  }
}

/** The same options from a project's environment and settings. `earlier` are mistakes to list with theirs. */
export function optionsOfProject<Options>(
  table: OptionTable,
  project: Project,
  source: string,
  earlier: string[] = [],
): Options {
  const mistakes = [...earlier];
  const nameOf: NameOf = (path, option) => (option as Option | undefined)?.variable ?? path;
  const values = checkTable(table, givenBy(table, project), '', nameOf, mistakes);
  if (mistakes.length) throw settingsError(source, ...mistakes);
  readFiles(table, values, project, source);
  return values as Options;
}
