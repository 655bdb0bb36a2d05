import type { SandboxState } from '../sandbox-state.js';
import { DEMO_ACCOUNTS } from '../saved-state.js';
import { createBilling } from './billing.js';
import { webApiException } from './exception.js';
import { CONFIG_KEYS, LOGIN, type MockTizen, type MockWebapis, NETWORK } from './mock-types.js';

function createSso(state: SandboxState): MockWebapis['sso'] {
  async function signIn(): Promise<void> {
    const { screens } = state.options;
    const chosen = await (screens ? screens.signIn() : (state.status.account ?? DEMO_ACCOUNTS[0]));
    state.status.account = chosen ?? state.status.account;
    state.save();
    state.record({ kind: 'webapis', name: 'showAccountView', ok: true, summary: chosen ?? 'Closed' });
  }

  return {
    SsoLoginState: LOGIN,
    getLoginStatus: () => (state.status.account === null ? LOGIN.SSO_NOT_LOGIN : LOGIN.SSO_LOGIN),
    getLoginUid(): string {
      if (state.status.account === null) throw webApiException('InvalidStateError', 'nobody is signed in.');
      return state.status.account;
    },
    showAccountView(_widgetName, onsuccess, onerror): void {
      const closed = signIn();
      // Without screens there is no page, and the viewer is signed in at once.
      if (state.options.screens && state.assumptions.signInCallsBack === 'when-shown') {
        Promise.resolve().then(onsuccess);
        closed.catch((error) => onerror?.(error));
      } else closed.then(onsuccess, onerror);
    },
  };
}

function createNetwork(state: SandboxState): MockWebapis['network'] {
  const listeners = new Map<number, (state: number) => void>();
  let lastId = 0;
  let announced = state.status.online;
  state.listeners.add(() => {
    if (announced === state.status.online) return;
    announced = state.status.online;
    const networkState = announced ? NETWORK.GATEWAY_CONNECTED : NETWORK.GATEWAY_DISCONNECTED;
    for (const listener of Array.from(listeners.values())) listener(networkState);
  });

  return {
    NetworkState: NETWORK,
    isConnectedToGateway(): boolean {
      if (state.status.online || state.assumptions.gatewayOffline !== 'throws') return state.status.online;
      throw webApiException('InvalidStateError', 'there is no network.');
    },
    addNetworkStateChangeListener(listener): number {
      listeners.set(++lastId, listener);
      return lastId;
    },
    removeNetworkStateChangeListener: (listenerId) => void listeners.delete(listenerId),
  };
}

export function createWebapis(state: SandboxState): MockWebapis {
  return {
    billing: createBilling(state),
    sso: createSso(state),
    network: createNetwork(state),
    productinfo: {
      ProductInfoConfigKey: CONFIG_KEYS,
      getSystemConfig(key): string {
        if (key === CONFIG_KEYS.CONFIG_KEY_SERVICE_COUNTRY) return state.status.country;
        throw webApiException('InvalidValuesError', 'only CONFIG_KEY_SERVICE_COUNTRY is mocked.');
      },
      getSmartTVServerType: () => state.status.serverType,
    },
  };
}

export function createTizen(state: SandboxState): MockTizen {
  function exit(): void {
    state.record({ kind: 'webapis', name: 'exit', ok: true, summary: 'The app closed' });
    state.options.screens?.closed();
  }
  return { application: { getCurrentApplication: () => ({ exit }) } };
}
