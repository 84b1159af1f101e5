import { failRunningTest } from '../dom/report.js'
import { library } from './environment.js'

/**
 * When the callback of React's `act` throws, React leaves its queue in place, and puts all later work
 * on it, where nothing runs it. An `act` that ends well takes the queue away.
 */
function recover(): void {
  try {
    library.act(() => {})
  } catch (another) {
    failRunningTest(another)
  }
}

/** @internal Testing Library's `act`, which leaves React in working order after an error. */
export const act = ((callback: () => Promise<unknown>) => {
  try {
    const acting = library.act(callback)
    // No promise: React takes a call of `then` to mean that the caller waits.
    const then: PromiseLike<unknown>['then'] = (onValue, onError) =>
      new Promise((resolve, reject) => {
        acting.then(resolve, (error) => {
          recover()
          reject(error)
        })
      }).then(onValue, onError)
    return { then }
  } catch (error) {
    recover()
    throw error
  }
}) as typeof library.act
