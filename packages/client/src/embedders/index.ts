export { type OpenAiEmbedderOptions, openAiEmbedder } from './open-ai-embedder.ts'
export {
  type FeaturePipeline,
  type TransformersEmbedderOptions,
  transformersEmbedder,
} from './transformers-embedder.ts'
