/** The codes are the legacy DOMException numbers, which Tizen's WebAPIException shares. */
const CODES = {
  UnknownError: 0,
  InvalidValuesError: 0,
  NotFoundError: 8,
  NotSupportedError: 9,
  InvalidStateError: 11,
  NetworkError: 19,
};

export type WebApiException = Error & { code: number };
export type OnError = (error: WebApiException) => void;

export function webApiException(name: keyof typeof CODES, message: string): WebApiException {
  return Object.assign(new Error(`Sandbox: ${message}`), { name, code: CODES[name] });
}
