export const STATUSES = ['draft', 'issued', 'paid', 'void']

/** Invoice `n` of `size`, about 330 bytes of JSON. Each customer has 20, and each whole amount is on one. */
export function invoice(n, size) {
  const scattered = (n * 7919) % size
  return {
    number: n,
    customer: `customer-${n % (size / 20)}`,
    status: STATUSES[(n * 31 + (n >> 3)) % 4],
    amount: scattered,
    currency: 'EUR',
    issued: new Date(1_700_000_000_000 + n * 60_000).toISOString(),
    address: { street: `${n % 997} Harbour Road`, city: `city-${n % 50}` },
    priority: (n >> 2) % 7,
    lines: [
      { sku: `sku-${n % 211}`, quantity: 1 + (n % 5), price: 19.5 },
      { sku: `sku-${n % 113}`, quantity: 2, price: 4.25 },
    ],
    note: `Payable within thirty days, reference ${scattered}`,
  }
}

/** Rising with `n`, as a UUIDv7 does. */
export const idOf = (n) => `0192a000-0000-7000-8000-${n.toString(16).padStart(12, '0')}`
