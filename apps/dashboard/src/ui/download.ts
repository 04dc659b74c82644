export function download(blob: Blob, fileName: string): void {
  // Relabelled, so that an HTML or SVG attachment can never be opened as a page of this origin.
  const url = URL.createObjectURL(new Blob([blob], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href: url, download: fileName }).click()
  setTimeout(() => URL.revokeObjectURL(url), 60_000)
}
