/** The latest that Samsung Wallet has said of one issued card. */
export interface CardState {
  cardId: string;
  refId: string;
  /** Samsung may add events. */
  event: 'ADDED' | 'UPDATED' | 'DELETED' | 'PROVISIONED' | (string & {});
  /** `cc2`. */
  country?: string;
  /** It comes in the body, which is not signed. The server never calls it. */
  callback?: string;
  /** Milliseconds since 1970. */
  signedAt: number;
}

export interface WalletOptions {
  /** Samsung's certificate itself, as PEM or Base64. */
  certificate: string;
  partnerId: string;
  certificateId: string;
  /** A card has a new latest state, which is already stored. */
  onCardState?(state: CardState): unknown;
}

export interface Wallet {
  cardState(cardId: string, refId: string): Promise<CardState | undefined>;
  /** Every card's latest state, the most recently changed first. `limit` is 100 unless set. */
  cardStates(page?: { limit?: number; offset?: number }): Promise<CardState[]>;
}
