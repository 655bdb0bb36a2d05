interface TizenApplication {
  exit(): void;
  getRequestedAppControl(): { appControl: { data: { key: string; value: string[] }[] } } | null;
}

interface TvGlobals {
  tizen?: { application?: { getCurrentApplication(): TizenApplication } };
  webapis?: { tvinfo?: { getMenuValue(key: number): number | string } };
}

const HIGH_CONTRAST_MENU = 13;

const tv = (): TvGlobals => window as unknown as TvGlobals;

/** Leaves the app. A desktop browser closes the window only if a script opened it. */
export function exitApp(): void {
  const application = tv().tizen?.application;
  if (application) application.getCurrentApplication().exit();
  else window.close();
}

/** The text of the deep link that last started or resumed the app, or nothing. Any app can send one. */
export function requestedLink(): string {
  try {
    const request = tv().tizen?.application?.getCurrentApplication().getRequestedAppControl();
    const payload = request?.appControl.data.find(({ key }) => key === 'PAYLOAD')?.value[0];
    const link: unknown = payload && JSON.parse(payload).values;
    return typeof link === 'string' ? link : '';
  } catch {
    return '';
  }
}

/** Whether High Contrast is on in the TV's accessibility menu. */
export function isHighContrast(): boolean {
  try {
    return Number(tv().webapis?.tvinfo?.getMenuValue(HIGH_CONTRAST_MENU)) === 1;
  } catch {
    return false;
  }
}

/** A language as a tag that Intl accepts. Firmware may spell it `en_US.UTF-8`. */
export function toLocale(language: string): string {
  // Intl could judge the tag itself, but its first use is slow, and this runs before anything is drawn.
  const tag = /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?(?=$|[-.@])/i;
  return tag.exec(language.replace(/_/g, '-'))?.[0] ?? 'en-US';
}

/** The TV's menu language. A page that is rendered on a server has none. */
export function tvLocale(): string {
  return toLocale(typeof navigator === 'undefined' ? '' : `${navigator.language}`);
}
