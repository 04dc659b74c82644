export interface InlineVector {
  propertyName: string
  vector: number[] | Float32Array
  similarityFunction?: 'cosine' | 'euclidean'
}
