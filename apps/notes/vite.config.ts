import { defineConfig } from 'vite'
import { cofferdbFromSource } from '../vite/cofferdb.ts'
import { offline } from '../vite/offline.ts'

export default defineConfig({ ...cofferdbFromSource, base: './', plugins: [offline()], build: { target: 'es2023' } })
