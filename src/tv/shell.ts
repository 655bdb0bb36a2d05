interface TizenApplication {
  application?: { getCurrentApplication(): { exit(): void } };
}

/** Leaves the app. A desktop browser closes the window only if a script opened it. */
export function exitApp(): void {
  const application = (window as unknown as { tizen?: TizenApplication }).tizen?.application;
  if (application) application.getCurrentApplication().exit();
  else window.close();
}

/** The TV's menu language as a tag that Intl accepts. Firmware may spell it `en_US.UTF-8`. */
export function tvLocale(): string {
  // Intl could judge the tag itself, but its first use is slow, and this runs before anything is drawn.
  const tag = /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?(?=$|[-.@])/i;
  return tag.exec(`${navigator.language}`.replace(/_/g, '-'))?.[0] ?? 'en-US';
}
