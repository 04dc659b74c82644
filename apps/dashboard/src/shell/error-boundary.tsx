import { Component, type ReactNode } from 'react'
import { ErrorNotice } from '../ui/notice.tsx'

/** Keeps the rest of the dashboard usable when one screen fails, as when its code cannot be loaded. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {}

  static getDerivedStateFromError = (error: unknown) => ({ error })

  override render() {
    if (!this.state.error) return this.props.children
    return (
      <div className="screen padded">
        <ErrorNotice error={this.state.error} />
      </div>
    )
  }
}
