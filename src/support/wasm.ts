const ADVICE =
  'If the address space is limited, as by ulimit -v, set NODE_OPTIONS=--disable-wasm-trap-handler'

/**
 * Adds what helps to a message, if it says that a WebAssembly module got no memory. Node reserves 10 GB of address
 * space for each one, which `ulimit -v` may refuse.
 */
export function withWasmAdvice(message: string): string {
  const [cause] = /WebAssembly\..*(?:could not|cannot) allocate[\w ]*/i.exec(message) ?? []
  return cause ? `${cause}. ${ADVICE}` : message
}

/** Waits for a WebAssembly module to start, and adds that advice to its error. */
export async function startWasm<Started>(starting: Promise<Started>): Promise<Started> {
  try {
    return await starting
  } catch (cause) {
    const message = withWasmAdvice(String(cause))
    throw message.endsWith(ADVICE) ? new Error(message, { cause }) : cause
  }
}
