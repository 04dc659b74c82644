import { LoaderCircle, type LucideIcon } from 'lucide-react'
import type { ComponentProps } from 'react'

export interface ButtonProps extends ComponentProps<'button'> {
  icon?: LucideIcon
  variant?: 'primary' | 'danger' | 'quiet'
  busy?: boolean
}

export function Button({ icon: Icon, variant, busy, disabled, className = '', children, ...rest }: ButtonProps) {
  return (
    <button type="button" className={`button ${variant ?? ''} ${className}`} disabled={disabled || busy} {...rest}>
      {busy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  )
}

export function IconButton({ label, ...rest }: ButtonProps & { icon: LucideIcon; label: string }) {
  return <Button variant="quiet" className="icon-only" aria-label={label} title={label} {...rest} />
}
