import { useEffect, useMemo, useState } from 'preact/hooks'

export interface Loaded<Value> {
  readonly value: Value | undefined
  readonly error: Error | undefined
  /** Loads again, showing the old value meanwhile. */
  readonly reload: () => void
}

/** A value that was loaded for other `keys` is never given. A change of `revision` is as a reload. */
export function useLoaded<Value>(
  load: () => Promise<Value>,
  keys: readonly unknown[],
  revision?: unknown,
): Loaded<Value> {
  const subject = useMemo(() => ({}), keys)
  const [attempt, setAttempt] = useState(0)
  const [state, setState] = useState<{ subject: object; value?: Value; error?: Error }>()
  useEffect(() => {
    let wanted = true
    load().then(
      (value) => wanted && setState({ subject, value }),
      (error: Error) => wanted && setState((old) => ({ ...(old?.subject === subject && old), subject, error })),
    )
    return (): void => {
      wanted = false
    }
  }, [subject, attempt, revision])
  const { value, error } = state?.subject === subject ? state : {}
  return { value, error, reload: (): void => setAttempt((count) => count + 1) }
}

export interface Action {
  readonly busy: boolean
  readonly error: Error | undefined
  readonly run: (work: () => Promise<unknown>) => Promise<void>
}

/** Follows something that the user has set going. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false, error: undefined })
  async function run(work: () => Promise<unknown>): Promise<void> {
    setState({ busy: true, error: undefined })
    try {
      await work()
      setState({ busy: false, error: undefined })
    } catch (error) {
      setState({ busy: false, error: error as Error })
    }
  }
  return { ...state, run }
}

/** Listens on the window while the component is shown. */
export function useWindowEvent<Name extends keyof WindowEventMap>(
  name: Name,
  listener: (event: WindowEventMap[Name]) => void,
): void {
  useEffect(() => {
    addEventListener(name, listener)
    return (): void => removeEventListener(name, listener)
  }, [name, listener])
}
