import type { FormEvent } from 'react'
import { parseJson } from '../values/editable-json.ts'

export type FormValues = ReturnType<typeof formValues>

function formValues(form: HTMLFormElement) {
  const data = new FormData(form)
  const raw = (name: string) => String(data.get(name) ?? '')
  return {
    /** Exactly as typed, which matters for a passphrase. */
    raw,
    text: (name: string) => raw(name).trim(),
    optional: (name: string) => raw(name).trim() || undefined,
    all: (name: string) => data.getAll(name).map(String),
    has: (name: string) => data.has(name),
    file: (name: string) => data.get(name) as File,
    json: <T>(name: string) => (raw(name).trim() ? (parseJson(raw(name), `The ${name} field`) as T) : undefined),
  }
}

export const submitting = (handle: (values: FormValues) => unknown) => (event: FormEvent<HTMLFormElement>) => {
  event.preventDefault()
  handle(formValues(event.currentTarget))
}

export const splitList = (text: string) =>
  text
    .split(',')
    .map((part) => part.trim())
    .filter(Boolean)
