export { restoreVault } from '@coffer/vault'
export { type Engine, type EngineOptions, openEngine } from './open-engine.ts'
