import type { OnError } from './exception.js';

export const LOGIN = { SSO_NOT_LOGIN: 0, SSO_LOGIN: 1 };
export const CONFIG_KEYS = { CONFIG_KEY_SERVICE_COUNTRY: 1 };
export const NETWORK = { GATEWAY_CONNECTED: 4, GATEWAY_DISCONNECTED: 5 };

export interface PayData {
  payResult: string;
  payDetail: string;
}

export type BuyItem = (
  appId: string,
  serverType: string,
  paymentDetails: string,
  onsuccess: (data: PayData) => void,
  onerror?: OnError,
) => void;

/** How each of billing's DPI calls ends. */
export type Tail = [serverType: string, onsuccess: (data: { apiResult: string }) => void, onerror?: OnError];

export interface MockBilling {
  buyItem: BuyItem;
  getProductsList(
    app: string,
    country: string,
    size: string,
    page: string,
    check: string,
    ...tail: Tail
  ): void;
  getUserPurchaseList(
    app: string,
    customer: string,
    country: string,
    page: string,
    check: string,
    ...tail: Tail
  ): void;
  verifyInvoice(app: string, customer: string, invoice: string, country: string, ...tail: Tail): void;
  applyInvoice(app: string, customer: string, invoice: string, country: string, ...tail: Tail): void;
  cancelSubscription(app: string, invoice: string, customer: string, country: string, ...tail: Tail): void;
}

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
