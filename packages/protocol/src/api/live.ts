/** Stops the subscription, whether it is called or used as an RxJS subscription. */
export interface Unsubscribe {
  (): void
  unsubscribe(): void
}

/** A query that keeps itself current while it has subscribers. It works as a Svelte store. */
export interface Live<T> {
  /**
   * `onError` gets a CofferError, or whatever the query threw, and the query runs again at the next change.
   * It ends for good when its token stops working or its database closes.
   */
  subscribe(onResult: (result: T) => void, onError?: (error: Error) => void): Unsubscribe
}
