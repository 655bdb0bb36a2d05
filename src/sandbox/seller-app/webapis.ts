import type { Webapis } from 'tizen-tv-webapis';
import { SUCCESS } from '../dpi/codes.js';
import { MARKETS } from '../prices.js';
import { webApiException } from '../tv/exception.js';
import type { Sandbox } from '../types.js';
import { createAvplay } from './avplay.js';
import { addIdleListener, answerLater, ignore, numbered } from './stand-in.js';

/** One of Samsung's modules, less what the sandbox plays already. Its tables of constants are typed loosely. */
type StandIn<Name extends keyof Webapis, Played = object> = {
  [Member in Exclude<keyof Webapis[Name], keyof Played>]: Webapis[Name][Member] extends (
    ...args: never[]
  ) => unknown
    ? Webapis[Name][Member]
    : Record<string, number | string>;
};
type Played = Sandbox['webapis'];

const getVersion = (): string => '1.0';
const no = (): boolean => false;
const yes = (): boolean => true;
const ZERO_ID = '00000000-0000-0000-0000-000000000000';
const WIDGET_DATA_KEY = 'tizen-checkout:widget-data';

function productinfo({
  webapis,
}: Sandbox): StandIn<'productinfo', Pick<Played['productinfo'], 'getSmartTVServerType'>> {
  const { getSystemConfig, ProductInfoConfigKey } = webapis.productinfo;
  const country = (): string => getSystemConfig(ProductInfoConfigKey.CONFIG_KEY_SERVICE_COUNTRY);
  return {
    ProductInfoConfigKey: numbered('DATA_SERVICE SERVICE_COUNTRY', { prefix: 'CONFIG_KEY_' }),
    ProductInfoNoGlass3dSupport: numbered('NOT_SUPPORTED SUPPORTED', { prefix: 'NO_GLASS_3D_' }),
    // The misspelling is Samsung's.
    ProductInfoSiServerType: numbered('OPERATIING_SERVER DEVELOPMENT_SERVER DEVELOPING_SERVER', {
      prefix: 'SI_TYPE_',
    }),
    getVersion,
    getFirmware: () => 'T-SANDBOX-1000.0',
    getDuid: () => 'SANDBOXDUID00',
    getModel: () => 'SANDBOX',
    getModelCode: () => '24_SANDBOX',
    getRealModel: () => 'SANDBOX',
    getLicensedBrand: () => '',
    getLicensedVendor: () => '',
    getSmartTVServerVersion: () => 'T-INFOLINK2024-1000',
    getTunerEpop: () => '',
    getLocalSet: country,
    getNoGlass3dSupport: () => 0,
    isUdPanelSupported: yes,
    is8KPanelSupported: no,
    isOledPanelSupported: no,
    isSoccerModeEnabled: no,
    isTtvSupported: no,
    isWallModel: no,
    isUHDAModel: no,
    isDisplayRotatorSupported: no,
    getSystemConfig: (key) => (key === ProductInfoConfigKey.CONFIG_KEY_SERVICE_COUNTRY ? country() : ''),
    setSystemConfig: (_key, _value, done) => answerLater(done),
    addSystemConfigChangeListener: addIdleListener,
    removeSystemConfigChangeListener: ignore,
  };
}

/** A TV on a cable, with addresses from the ranges that are kept for examples. */
function network({ status }: Sandbox): StandIn<'network', Omit<Played['network'], 'NetworkState'>> {
  return {
    NetworkActiveConnectionType: numbered('DISCONNECTED WIFI CELLULAR ETHERNET'),
    NetworkIpMode: numbered('NONE STATIC DYNAMIC AUTO FIXED UNKNOWN'),
    NetworkState: {
      ...numbered('ATTACHED DETACHED STATE_UNKNOWN', { prefix: 'LAN_CABLE_', first: 1 }),
      ...numbered('CONNECTED DISCONNECTED', { prefix: 'GATEWAY_', first: 4 }),
      ...numbered('ATTACHED DETACHED UNKNOWN', { prefix: 'WIFI_MODULE_STATE_', first: 6 }),
    },
    NetworkWiFiSecurityMode: numbered('WEP WPA_PSK WPA2_PSK EAP NONE UNKNOWN', { first: 1 }),
    NetworkWiFiEncryptionType: numbered('WEP TKIP AES TKIP_AES_MIXED NONE UNKNOWN', { first: 1 }),
    getVersion,
    getActiveConnectionType: () => (status().online ? 3 : 0),
    getIpMode: () => 2,
    getIp: () => '192.0.2.10',
    getSubnetMask: () => '255.255.255.0',
    getGateway: () => '192.0.2.1',
    getDns: () => '192.0.2.1',
    getSecondaryDns: () => '192.0.2.2',
    getMac: () => '00:00:5e:00:53:01',
    getTVName: () => 'Sandbox TV',
    getWiFiSsid: () => '',
    getWiFiSignalStrengthLevel: () => 0,
    getWiFiSecurityMode: () => 5,
    getWiFiEncryptionType: () => 5,
    setDhcpOption60Field: ignore,
    removeDhcpOption60Field: ignore,
    getCurrentDhcpOption60Field: () => '',
    checkCurrentIpWith60Field: () => '',
  };
}

/** Every menu is at its first value, which is "off" or "default". */
const tvinfo: StandIn<'tvinfo'> = {
  TvInfoMenuKey: numbered(`CAPTION_ONOFF_KEY CAPTION_MODE_KEY CAPTION_FONT_SIZE_KEY CAPTION_FONT_STYLE_KEY
    CAPTION_FG_COLOR_KEY CAPTION_FG_OPACITY_KEY CAPTION_BG_COLOR_KEY CAPTION_BG_OPACITY_KEY CAPTION_EDGE_TYPE_KEY
    CAPTION_EDGE_COLOR_KEY CAPTION_WINDOW_COLOR_KEY CAPTION_WINDOW_OPACITY_KEY ACCESSIBILITY_FOCUS_ZOOM
    ACCESSIBILITY_HIGH_CONTRAST SMARTHUB_CHANNEL_BOUND_APPS_TICKER VOICE_GUIDE_KEY SUBTITLE_ONOFF_KEY
    SUBTITLE_MODE_KEY PRIMARY_AUDIO_LANGUAGE_KEY SECONDARY_AUDIO_LANGUAGE_KEY ACCESSIBILITY_VOICE_GUIDE_SPEED
    CAPTION_STYLE_KEY`),
  TvInfoMenuValue: {
    ...numbered('OFF ON'),
    ...numbered('OFF ON', { prefix: 'CAPTION_' }),
    ...numbered(
      'DEFAULT SERVICE1 SERVICE2 SERVICE3 SERVICE4 SERVICE5 SERVICE6 CC1 CC2 CC3 CC4 TEXT1 TEXT2 TEXT3 TEXT4',
      { prefix: 'CAPTION_MODE_' },
    ),
    ...numbered('DEFAULT SMALL STANDARD LARGE EXTRA_LARGE', { prefix: 'CAPTION_SIZE_' }),
    ...numbered('DEFAULT STYLE0 STYLE1 STYLE2 STYLE3 STYLE4 STYLE5 STYLE6', { prefix: 'CAPTION_FONT_' }),
    ...numbered('DEFAULT WHITE BLACK RED GREEN BLUE YELLOW MAGENTA CYAN', { prefix: 'CAPTION_COLOR_' }),
    ...numbered('SOLID FLASH TRANSLUCENT TRANSPARENT DEFAULT HIGHLY_TRANSLUCENT SLIGHTLY_TRANSLUCENT', {
      prefix: 'CAPTION_OPACITY_',
    }),
    ...numbered('NONE RAISED DEPRESSED UNIFORM DROP_SHADOWED', { prefix: 'CAPTION_EDGE_' }),
    ...numbered('DEFAULT BOLD ITALIC', { prefix: 'CAPTION_STYLE_' }),
    ...numbered('NORMAL HEARING_IMMPEARED', { prefix: 'SUBTITLE_' }),
  },
  TvInfoKey: numbered('TV_VIEWER_BG_EXECUTABLE'),
  TvInfoValue: numbered('NOT_EXECUTABLE EXECUTABLE', { prefix: 'TV_VIEWER_BG_' }),
  getVersion,
  getMenuValue: () => 0,
  addCaptionChangeListener: addIdleListener,
  removeCaptionChangeListener: ignore,
  isTvsPicSizeResized: no,
  showCaption: ignore,
  registerInAppCaptionControl: ignore,
};

const avinfo: StandIn<'avinfo'> = {
  AvInfoDigitalCompMode: numbered('LINE RF', { prefix: 'DOLBY_DIGITAL_COMP_MODE_' }),
  getVersion,
  getDolbyDigitalCompMode: () => 0,
  isHdrTvSupport: no,
  setSubAmpMode: ignore,
  getEnergySaving: () => 'OFF',
  setEnergySaving: ignore,
  getEcoSensor: () => 'OFF',
  setEcoSensor: ignore,
};

const appcommon: StandIn<'appcommon'> = {
  AppCommonScreenSaverState: numbered('OFF ON', { prefix: 'SCREEN_SAVER_' }),
  getVersion,
  setScreenSaver: (_state, done) => answerLater(done),
  getUuid: () => ZERO_ID,
};

/** An app's small private store. Reset clears it. */
const widgetdata: StandIn<'widgetdata'> = {
  getVersion,
  read(done: (data: string) => void, failed): void {
    const data = localStorage.getItem(WIDGET_DATA_KEY);
    if (data === null) answerLater(failed, webApiException('NotFoundError', 'no widget data was written.'));
    else answerLater(done, data);
  },
  write(data, done): void {
    localStorage.setItem(WIDGET_DATA_KEY, data);
    answerLater(done);
  },
  remove(done): void {
    localStorage.removeItem(WIDGET_DATA_KEY);
    answerLater(done);
  },
};

function billing({ status }: Sandbox): StandIn<'billing', Played['billing']> {
  const result = (fields: object): { apiResult: string } => ({ apiResult: JSON.stringify(fields) });
  return {
    getVersion,
    isServiceAvailable(_zone, done): void {
      const serviceYn = MARKETS.has(status().country) ? 'Y' : 'N';
      answerLater(done, result({ status: SUCCESS, result: 'Success', serviceYn }));
    },
    getServiceCountryAvailability(_app, countries, _checkValue, _zone, done): void {
      const rows = countries.map((code) => ({ CountryCode: code, IsBillingSupported: MARKETS.has(code) }));
      answerLater(done, result({ CPStatus: SUCCESS, CPResult: 'Success', CountryAvailability: rows }));
    },
  };
}

function sso({ webapis }: Sandbox): StandIn<'sso', Played['sso']> {
  return {
    getVersion,
    showCreateAccountView: (done, failed) => webapis.sso.showAccountView('', () => done(0), failed),
  };
}

/** Adds the rest of Samsung's `webapis` to the sandbox's, so that an app's TV code runs and changes nothing. */
export function addWebapisStandIns(sandbox: Sandbox, warn: (warning: string) => void): void {
  const { webapis } = sandbox;
  Object.assign(webapis.productinfo, productinfo(sandbox));
  Object.assign(webapis.network, network(sandbox));
  Object.assign(webapis.billing, billing(sandbox));
  Object.assign(webapis.sso, sso(sandbox));
  const others: { [Name in Exclude<keyof Webapis, keyof Played | 'WebAPIException'>]: StandIn<Name> } = {
    avplay: createAvplay(warn),
    avplaystore: { getPlayer: () => createAvplay(warn) },
    adinfo: { getVersion, getTIFA: () => ZERO_ID, isLATEnabled: yes },
    preview: { getVersion, setPreviewData: (_json, done) => answerLater(done) },
    systeminfo: { getVersion, isSupportedAudioCodec: yes, isSupportedVideoCodec: yes },
    appcommon,
    avinfo,
    tvinfo,
    widgetdata,
  };
  Object.assign(webapis, others);
}
