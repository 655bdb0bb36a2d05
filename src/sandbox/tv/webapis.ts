import { DEMO_ACCOUNTS } from '../state.js';
import type { World } from '../world.js';
import { createBilling, type MockBilling } from './billing.js';
import { type OnError, webApiException } from './exception.js';

const LOGIN = { SSO_NOT_LOGIN: 0, SSO_LOGIN: 1 };
const CONFIG_KEYS = { CONFIG_KEY_SERVICE_COUNTRY: 1 };
const NETWORK = { GATEWAY_CONNECTED: 4, GATEWAY_DISCONNECTED: 5 };

export interface MockWebapis {
  billing: MockBilling;
  sso: {
    SsoLoginState: typeof LOGIN;
    getLoginStatus(): number;
    getLoginUid(): string;
    showAccountView(widgetName: string, onsuccess: () => void, onerror?: OnError): void;
  };
  productinfo: {
    ProductInfoConfigKey: typeof CONFIG_KEYS;
    getSystemConfig(key: number): string;
    getSmartTVServerType(): number;
  };
  network: {
    NetworkState: typeof NETWORK;
    isConnectedToGateway(): boolean;
    addNetworkStateChangeListener(listener: (state: number) => void): number;
    removeNetworkStateChangeListener(listenerId: number): void;
  };
}

export interface MockTizen {
  application: { getCurrentApplication(): { exit(): void } };
}

function createSso(world: World): MockWebapis['sso'] {
  async function signIn(): Promise<void> {
    const { screens } = world.options;
    const chosen = await (screens ? screens.signIn() : (world.status.account ?? DEMO_ACCOUNTS[0]));
    world.status.account = chosen ?? world.status.account;
    world.save();
    world.record({ kind: 'webapis', name: 'showAccountView', ok: true, summary: chosen ?? 'Closed' });
  }

  return {
    SsoLoginState: LOGIN,
    getLoginStatus: () => (world.status.account === null ? LOGIN.SSO_NOT_LOGIN : LOGIN.SSO_LOGIN),
    getLoginUid(): string {
      if (world.status.account === null) throw webApiException('UnknownError', 'nobody is signed in.');
      return world.status.account;
    },
    showAccountView: (_widgetName, onsuccess, onerror) => void signIn().then(onsuccess, onerror),
  };
}

function createNetwork(world: World): MockWebapis['network'] {
  const listeners = new Map<number, (state: number) => void>();
  let lastId = 0;
  let announced = world.status.online;
  world.listeners.add(() => {
    if (announced === world.status.online) return;
    announced = world.status.online;
    const state = announced ? NETWORK.GATEWAY_CONNECTED : NETWORK.GATEWAY_DISCONNECTED;
    for (const listener of Array.from(listeners.values())) listener(state);
  });

  return {
    NetworkState: NETWORK,
    isConnectedToGateway: () => world.status.online,
    addNetworkStateChangeListener(listener): number {
      listeners.set(++lastId, listener);
      return lastId;
    },
    removeNetworkStateChangeListener: (listenerId) => void listeners.delete(listenerId),
  };
}

export function createWebapis(world: World): MockWebapis {
  return {
    billing: createBilling(world),
    sso: createSso(world),
    network: createNetwork(world),
    productinfo: {
      ProductInfoConfigKey: CONFIG_KEYS,
      getSystemConfig(key): string {
        if (key === CONFIG_KEYS.CONFIG_KEY_SERVICE_COUNTRY) return world.status.country;
        throw webApiException('InvalidValuesError', 'only CONFIG_KEY_SERVICE_COUNTRY is mocked.');
      },
      getSmartTVServerType: () => world.status.serverType,
    },
  };
}

export function createTizen(world: World): MockTizen {
  function exit(): void {
    world.record({ kind: 'webapis', name: 'exit', ok: true, summary: 'The app closed' });
    world.options.screens?.closed();
  }
  return { application: { getCurrentApplication: () => ({ exit }) } };
}
