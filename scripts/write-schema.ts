// `npm run schema`: writes checkout.schema.json from the schemas in src/settings.
import { writeFileSync } from 'node:fs';
import { settingsJsonSchema } from '../src/settings/json-schema.js';

const file = new URL('../checkout.schema.json', import.meta.url);
writeFileSync(file, `${JSON.stringify(settingsJsonSchema(), null, 2)}\n`);
