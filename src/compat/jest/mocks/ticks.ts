// Jest also fakes `process.nextTick` and `queueMicrotask`. Here Node's own streams need them, so a callback runs at its
// usual time, unless a test moves the clock before that.

type Callback = (...args: unknown[]) => void

const waiting = new Set<() => void>()
const undos: (() => void)[] = []

/** Starts to note the callbacks, except those of the functions in `spared`. */
export function followTicks(spared: string[] = []): void {
  const places: [object, string][] = [
    [process, 'nextTick'],
    [globalThis, 'queueMicrotask'],
  ]
  for (const [holder, name] of places.filter(([, one]) => !spared.includes(one))) {
    const real: (callback: Callback) => void = Reflect.get(holder, name)
    Reflect.set(holder, name, (callback: Callback, ...args: unknown[]) => {
      const once = (): void => void (waiting.delete(once) && callback(...args))
      waiting.add(once)
      real(once)
    })
    undos.push(() => Reflect.set(holder, name, real))
  }
}

/** Runs the callbacks that wait, and those that they add. */
export function runTicks(): void {
  for (const once of waiting) once()
}

/** Puts the real functions back. */
export function releaseTicks(): void {
  for (const undo of undos.splice(0)) undo()
}
