import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import { localizedText } from './languages.js';
import { settingsSchema } from './schema.js';

/** The content of checkout.schema.json. It leaves out what JSON Schema cannot say, so the build is stricter. */
export function settingsJsonSchema(): JsonSchema {
  const schema = toJsonSchema(settingsSchema, {
    errorMode: 'ignore',
    definitions: { localizedText },
    // Editors word their message about an unknown key better for `false` than for an empty `not`.
    overrideSchema: ({ valibotSchema, jsonSchema }) =>
      valibotSchema.type === 'object_with_rest' ? { ...jsonSchema, additionalProperties: false } : undefined,
  });
  // The last two tell VS Code that the file may have comments and trailing commas.
  return Object.assign(
    { title: 'tizen-checkout settings', ...schema },
    { allowComments: true, allowTrailingCommas: true },
  );
}
