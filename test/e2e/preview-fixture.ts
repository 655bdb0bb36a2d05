import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { startPreview } from '../support/cli.js';
import { tempDir } from '../support/temp-dir.js';

export const packageFile = (path: string) => readFileSync(join(PACKAGE_ROOT, path));

export const test = base.extend({
  /** Opens the preview on these files. Any request that would leave it is stopped, and fails the test. */
  preview: async ({ page, context }, use) => {
    const escaped: string[] = [];
    await context.route(
      ({ hostname }) => hostname !== '127.0.0.1',
      (route) => {
        escaped.push(route.request().url());
        return route.abort();
      },
    );
    let preview: Awaited<ReturnType<typeof startPreview>> | undefined;
    await use(async (files: object, ...flags: string[]) => {
      preview = await startPreview(tempDir(files), {}, ...flags);
      await page.goto(preview.url);
      const panel = page.getByRole('complementary');
      const press = (name: string) => panel.getByRole('button', { name, exact: true }).click();
      return { url: preview.url, app: page.frames()[1], panel, press };
    });
    await preview?.stop();
    expect(escaped).toEqual([]);
  },
});
