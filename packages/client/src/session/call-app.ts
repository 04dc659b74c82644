/** Runs the app's callback. What it throws surfaces as uncaught, and does not disturb the caller. */
export function callApp<T>(callback: (value: T) => void, value: T): void {
  try {
    callback(value)
  } catch (error) {
    queueMicrotask(() => {
      throw error
    })
  }
}
