/** A signed call of Samsung's. Nothing is sent until you say, so it can be sent late, twice or never. */
export interface Notification {
  token: string;
  /** Posts it to a server's address, which may have a base path. */
  send(
    serverUrl: string,
    fetch?: (url: string, init: RequestInit) => Response | Promise<Response>,
  ): Promise<Response>;
}

export function notification(token: string, path: string, init: RequestInit): Notification {
  return {
    token,
    send: async (serverUrl, send = fetch) =>
      send(serverUrl.replace(/\/+$/, '') + path, { method: 'POST', ...init }),
  };
}
