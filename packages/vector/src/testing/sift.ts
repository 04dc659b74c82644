/** Reads the files of the sift10k data set: 10,000 image descriptors of 128 bytes, and 100 queries that are not among them. */
export function parseSift(base: Uint8Array, queries: Uint8Array) {
  const floats = new Float32Array(new Uint8Array(queries).buffer)
  return {
    vectors: Array.from({ length: base.length / 128 }, (_, n) =>
      Float32Array.from(base.subarray(n * 128, (n + 1) * 128)),
    ),
    // Each query follows its length.
    queries: Array.from({ length: floats.length / 129 }, (_, n) => floats.slice(n * 129 + 1, (n + 1) * 129)),
  }
}
