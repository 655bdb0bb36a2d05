import { type OnError, webApiException } from '../tv/exception.js';
import type { Sandbox } from '../types.js';
import { addIdleListener, answerLater, ignore, numbered } from './stand-in.js';

type Done<Value = void> = (value: Value) => void;

const MEMORY_BYTES = 2 ** 31;
const APP_INFO = {
  id: 'SandboxApp.App',
  packageId: 'SandboxApp',
  name: 'App',
  version: '1.0.0',
  iconPath: '',
};

const KEY_CODES: Record<string, number> = {
  ...numbered('0 1 2 3 4 5 6 7 8 9', { first: 48 }),
  ...numbered('0Red 1Green 2Yellow 3Blue', { prefix: 'ColorF', first: 403 }),
  MediaPause: 19,
  MediaRewind: 412,
  MediaStop: 413,
  MediaPlay: 415,
  MediaRecord: 416,
  MediaFastForward: 417,
  MediaTrackPrevious: 10232,
  MediaTrackNext: 10233,
  MediaPlayPause: 10252,
  ChannelUp: 427,
  ChannelDown: 428,
  VolumeUp: 447,
  VolumeDown: 448,
  VolumeMute: 449,
  Info: 457,
  Caption: 10221,
  Exit: 10182,
};

/** By what follows `http://tizen.org/`. Any other feature is said to be absent. */
const CAPABILITIES = new Map<string, string | number | boolean>([
  ['feature/platform.version', '8.0'],
  ['feature/platform.web.api.version', '8.0'],
  ['feature/profile', 'TV'],
  ['feature/screen.width', 1920],
  ['feature/screen.height', 1080],
  ['feature/tv.audio', true],
  ['feature/tv.inputdevice', true],
  ['system/manufacturer', 'Samsung'],
  ['system/model_name', 'SANDBOX'],
  ['system/platform.name', 'Tizen'],
  ['system/tizenid', 'sandbox'],
]);

function systemProperty({ status }: Sandbox, name: string): object | undefined {
  const { online, country } = status();
  const language = navigator.language.replace('-', '_');
  const properties: Record<string, object> = {
    BUILD: { model: 'SANDBOX', manufacturer: 'Samsung', buildVersion: 'T-SANDBOX-1000.0' },
    CPU: { load: 0 },
    DISPLAY: { resolutionWidth: 1920, resolutionHeight: 1080, dotsPerInchWidth: 72, dotsPerInchHeight: 72 },
    PANEL: { panelWidth: 3840, panelHeight: 2160 },
    LOCALE: { language, country: `${language.split('_')[0]}_${country}` },
    MEMORY: { status: 'NORMAL' },
    NETWORK: { networkType: online ? 'ETHERNET' : 'NONE' },
    ETHERNET_NETWORK: {
      cable: 'ATTACHED',
      status: online ? 'CONNECTED' : 'DISCONNECTED',
      ipAddress: '192.0.2.10',
    },
    WIFI_NETWORK: { status: 'OFF', ssid: '', ipAddress: '', signalStrength: 0 },
    STORAGE: { units: [] },
  };
  return properties[name];
}

function systeminfo(sandbox: Sandbox): object {
  function getPropertyValue(name: string, done: Done<object>, failed?: OnError): void {
    const value = systemProperty(sandbox, name);
    if (value) answerLater(done, value);
    else answerLater(failed, webApiException('NotSupportedError', `there is no system property ${name}.`));
  }
  return {
    getCapability: (key: string) => CAPABILITIES.get(key.replace('http://tizen.org/', '')) ?? false,
    getCount: (name: string) => (systemProperty(sandbox, name) ? 1 : 0),
    getPropertyValue,
    getPropertyValueArray: (name: string, done: Done<object[]>, failed?: OnError) =>
      getPropertyValue(name, (value) => done([value]), failed),
    addPropertyValueChangeListener: addIdleListener,
    addPropertyValueArrayChangeListener: addIdleListener,
    removePropertyValueChangeListener: ignore,
    getTotalMemory: () => MEMORY_BYTES,
    getAvailableMemory: () => MEMORY_BYTES / 2,
  };
}

/** The TV has no other app to launch. */
function application({ tizen }: Sandbox): object {
  const current = {
    ...tizen.application.getCurrentApplication(),
    appInfo: APP_INFO,
    contextId: '1',
    hide: ignore,
    getRequestedAppControl: () => null,
    addEventListener: addIdleListener,
    removeEventListener: ignore,
  };
  const notFound = (failed?: OnError): void =>
    answerLater(failed, webApiException('NotFoundError', 'no other app is installed.'));
  return {
    getCurrentApplication: () => current,
    getAppInfo: () => APP_INFO,
    getAppContext: () => ({ id: current.contextId, appId: APP_INFO.id }),
    getAppsInfo: (done: Done<object[]>) => answerLater(done, [APP_INFO]),
    getAppMetaData: () => [],
    launch: (_id: string, _done?: Done, failed?: OnError) => notFound(failed),
    launchAppControl: (_control: object, _id?: string, _done?: Done, failed?: OnError) => notFound(failed),
  };
}

const tvinputdevice = {
  getSupportedKeys: () => Object.entries(KEY_CODES).map(([name, code]) => ({ name, code })),
  getKey: (name: string) => (name in KEY_CODES ? { name, code: KEY_CODES[name] } : null),
  registerKey: ignore,
  unregisterKey: ignore,
  registerKeyBatch: (_names: string[], done?: () => void) => answerLater(done),
  unregisterKeyBatch: (_names: string[], done?: () => void) => answerLater(done),
};

/** It remembers the volume, and leaves the computer's alone. */
function tvaudiocontrol(): object {
  const sound = { volume: 20, muted: false };
  const setVolume = (volume: number): void => {
    sound.volume = Math.max(0, Math.min(100, volume));
  };
  return {
    getVolume: () => sound.volume,
    setVolume,
    setVolumeUp: () => setVolume(sound.volume + 1),
    setVolumeDown: () => setVolume(sound.volume - 1),
    isMute: () => sound.muted,
    setMute: (muted: boolean) => void Object.assign(sound, { muted }),
    getOutputMode: () => 'PCM',
    setVolumeChangeListener: ignore,
    unsetVolumeChangeListener: ignore,
    playSound: ignore,
  };
}

class ApplicationControl {
  constructor(
    public operation: string,
    public uri?: string,
    public mime?: string,
    public category?: string,
    public data: ApplicationControlData[] = [],
  ) {}
}

class ApplicationControlData {
  constructor(
    public key: string,
    public value: string[],
  ) {}
}

/** Adds the parts of `tizen` that TV apps commonly call at their start. */
export function addTizenStandIns(sandbox: Sandbox): void {
  Object.assign(sandbox.tizen, {
    application: application(sandbox),
    systeminfo: systeminfo(sandbox),
    tvaudiocontrol: tvaudiocontrol(),
    tvinputdevice,
    ApplicationControl,
    ApplicationControlData,
  });
}
