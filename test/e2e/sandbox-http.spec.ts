import { expect, test } from '@playwright/test';
import { createSandbox, serveSandbox } from '../../src/sandbox/node.js';

test('a browser sees a dropped connection, and does not quietly send the call again', async ({ page }) => {
  const sandbox = createSandbox();
  const { dpiUrl, close } = await serveSandbox(sandbox);
  const call = () =>
    page.evaluate(
      (url) =>
        fetch(url, { method: 'POST' })
          .then((reply) => reply.text())
          .then(
            () => 'answered',
            () => 'dropped',
          ),
      `${dpiUrl}/invoice/apply`,
    );
  try {
    await page.goto(dpiUrl);
    expect(await call()).toBe('answered');
    sandbox.injectFault({ call: 'invoice/apply', fault: 'lost-reply' });
    expect(await call()).toBe('dropped');
    expect(sandbox.log.filter(({ kind }) => kind === 'dpi')).toHaveLength(2);
  } finally {
    await close();
  }
});
