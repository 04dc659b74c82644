const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'))
const pool = new Uint8Array(4096)
let used = pool.length
let lastMs = 0
let counter = 0
let prefix = ''

/** RFC 9562 version 7. A 12-bit counter keeps ids rising within a millisecond; random bytes are drawn in bulk. */
export function uuidV7(): string {
  const now = Date.now()
  if (now > lastMs || ++counter > 0xfff) {
    lastMs = Math.max(now, lastMs + 1)
    counter = 0
    const time = lastMs.toString(16).padStart(12, '0')
    prefix = `${time.slice(0, 8)}-${time.slice(8)}-`
  }
  if (used === pool.length) {
    crypto.getRandomValues(pool)
    used = 0
  }
  const next = () => HEX[pool[used++]!]
  const variant = HEX[0x80 | (pool[used++]! & 0x3f)]
  // `join` makes one flat string, where `+` would keep a tree of pieces alive for each id.
  // biome-ignore format: one line for each group
  return [
    prefix,
    HEX[0x70 | (counter >> 8)], HEX[counter & 0xff], '-',
    variant, next(), '-',
    next(), next(), next(), next(), next(), next(),
  ].join('')
}
