/** What it takes to read codes as a point, `scale * codes`. */
export interface Quantised {
  readonly scale: number
  /** The squared length of that point. */
  readonly squared: number
  /** It lies no further than this from the point that was given. */
  readonly error: number
}

/** Covers the rounding of doubles where a distance is found from two squared lengths and a dot product. */
const ROUNDING = 1e-7

/** Writes a point to `codes` as whole numbers from `-peak` to `peak`. */
export function quantise(point: Float64Array, codes: Int8Array | Int16Array, peak: number): Quantised {
  let largest = 0
  for (let i = 0; i < point.length; i++) {
    const size = Math.abs(point[i]!)
    if (size > largest) largest = size
  }
  const scale = largest / peak
  const inverse = largest === 0 ? 0 : peak / largest
  let codesSquared = 0
  let errorSquared = 0
  for (let i = 0; i < point.length; i++) {
    const code = Math.floor(point[i]! * inverse + 0.5)
    const miss = point[i]! - code * scale
    codes[i] = code
    codesSquared += code * code
    errorSquared += miss * miss
  }
  const squared = codesSquared * scale * scale
  return { scale, squared, error: Math.sqrt(errorSquared) + ROUNDING * Math.sqrt(squared) }
}
