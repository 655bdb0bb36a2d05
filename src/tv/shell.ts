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
  try {
    const tag = navigator.language.replace(/[.@].*/, '').replace(/_/g, '-');
    new Intl.NumberFormat(tag);
    return tag;
  } catch {
    return 'en-US';
  }
}
