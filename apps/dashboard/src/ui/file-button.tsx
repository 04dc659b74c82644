import { Upload } from 'lucide-react'

interface Props {
  label: string
  accept?: string
  multiple?: boolean
  onFiles(files: File[]): void
}

export function FileButton({ label, onFiles, ...rest }: Props) {
  return (
    <label className="button" style={{ position: 'relative' }}>
      <Upload />
      {label}
      <input
        type="file"
        className="visually-hidden"
        onChange={({ target }) => {
          if (target.files?.length) onFiles([...target.files])
          // Without this, choosing the same file twice raises no event.
          target.value = ''
        }}
        {...rest}
      />
    </label>
  )
}
