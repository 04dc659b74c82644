// An invented coffee shop, the same on every run.

const FLAVOURS = [
  ['blueberry', 'blackcurrant', 'strawberry'],
  ['bergamot', 'grapefruit', 'lemon zest'],
  ['jasmine', 'rose', 'honeysuckle'],
  ['dark chocolate', 'cocoa nib', 'milk chocolate'],
  ['hazelnut', 'almond', 'pecan'],
  ['caramel', 'brown sugar', 'honey'],
  ['cardamom', 'cinnamon', 'clove'],
  ['cedar', 'tobacco', 'black tea'],
]
const REGIONS = {
  Ethiopia: ['Guji', 'Sidama', 'Limu'],
  Colombia: ['Huila', 'Nariño', 'Cauca'],
  Brazil: ['Cerrado', 'Mogiana'],
  Kenya: ['Nyeri', 'Kirinyaga'],
  Guatemala: ['Antigua', 'Atitlán'],
  Indonesia: ['Gayo', 'Toraja'],
  Rwanda: ['Huye'],
  Peru: ['Cajamarca'],
}
const PROCESSES = ['Washed', 'Natural', 'Honey']
const CITIES = ['Oslo', 'Lisbon', 'Kraków', 'Glasgow', 'Lyon', 'Tallinn', 'Ghent', 'Bologna', 'Malmö', 'Zürich']
const ADJECTIVES = ['Copper', 'Little', 'Northern', 'Quiet', 'Velvet', 'Early', 'Paper', 'Harbour', 'Wild', 'Blue']
const NOUNS = [
  'Kettle',
  'Fox',
  'Lantern',
  'Spoon',
  'Finch',
  'Anchor',
  'Garden',
  'Press',
  'Owl',
  'Bicycle',
  'Mill',
  'Fern',
]
const STATUSES = ['delivered', 'delivered', 'delivered', 'delivered', 'shipped', 'paid', 'refunded']
const ORDERS = 2000
const FIRST_DAY = Date.UTC(2025, 0, 1)
const YEAR_MS = 365 * 86_400_000

export const FLAVOUR_DIMENSIONS = FLAVOURS.length

export function coffeeShop() {
  let seed = 2025
  const random = () => {
    seed = (seed * 48_271) % 2_147_483_647
    return seed / 2_147_483_647
  }
  const pick = <T>(choices: readonly T[]) => choices[Math.floor(random() * choices.length)]!

  const lots = Object.entries(REGIONS).flatMap(([origin, regions]) =>
    regions.flatMap((region) => PROCESSES.map((process) => ({ origin, name: `${region} ${process}` }))),
  )
  /** How strongly each product tastes of each family of flavours. Its notes name the strongest three. */
  const vectors = lots.map(() => FLAVOURS.map(() => random() ** 2))
  const products = lots.map(({ origin, name }, index) => {
    const [first, second, third] = FLAVOURS.map((words, family) => ({
      word: pick(words),
      strength: vectors[index]![family]!,
    }))
      .sort((a, b) => b.strength - a.strength)
      .map(({ word }) => word)
    return {
      sku: `CF-${101 + index}`,
      name,
      origin,
      roast: pick(['light', 'medium', 'dark']),
      price: 11 + Math.round(random() * 30) / 2,
      in_stock: random() > 0.15,
      notes: `Tastes of ${first} and ${second}, with a finish of ${third}.`,
    }
  })

  const customers = ADJECTIVES.flatMap((adjective) =>
    NOUNS.map((noun) => ({
      name: `${adjective} ${noun}`,
      email: `${adjective}.${noun}@example.com`.toLowerCase(),
      kind: pick(['café', 'café', 'bakery', 'office', 'hotel']),
      city: pick(CITIES),
      tags: ['wholesale', 'newsletter', 'subscription'].filter(() => random() > 0.6),
    })),
  )

  const orders = Array.from({ length: ORDERS }, (_, index) => {
    const { sku, price } = pick(products)
    const bags = 1 + Math.floor(random() ** 2 * 12)
    const placed = FIRST_DAY + ((index + random()) / ORDERS) ** 0.8 * YEAR_MS
    return {
      number: 10_001 + index,
      customer: pick(customers).name,
      sku,
      bags,
      total: bags * price,
      status: pick(STATUSES),
      placed: new Date(placed - (placed % 60_000)),
    }
  })

  return { products, vectors, customers, orders }
}
