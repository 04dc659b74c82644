import { useState } from 'react'

/** The state of work that the user starts: whether it is running, and how it last failed. */
export function useAction() {
  const [state, setState] = useState<{ busy: boolean; error?: unknown }>({ busy: false })

  async function run(work: () => unknown) {
    setState({ busy: true })
    try {
      await work()
      setState({ busy: false })
    } catch (error) {
      setState({ busy: false, error })
    }
  }

  return { ...state, run }
}
