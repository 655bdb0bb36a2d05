import { expect, type Locator } from '@playwright/test';

/**
 * Clicks in the store as a mouse does. Playwright's own click scrolls to a target that is moving or cut off,
 * and is lost when the store undoes that scroll between the press and the release.
 */
export async function click(target: Locator) {
  await expect(target).toBeVisible();
  const isMoving = () =>
    target.evaluate(() => document.getAnimations().some(({ playState }) => playState === 'running'));
  await expect.poll(isMoving).toBe(false);
  const { x, y, width, height } = await target.boundingBox();
  // The top, because that is all that shows of the next rail.
  await target.page().mouse.click(x + width / 2, y + height / 10);
}
