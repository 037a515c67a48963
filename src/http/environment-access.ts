import type { EnvironmentContext, LiveEnvironments } from '../environments/live-environments.ts'

/** The environments of an instance. They are loaded on first use, so that other traffic does not pay for them. */
export function environmentsOnFirstUse(context: EnvironmentContext): LiveEnvironments {
  let loaded: LiveEnvironments | undefined
  async function load(): Promise<LiveEnvironments> {
    const { createLiveEnvironments } = await import('../environments/live-environments.ts')
    loaded ??= createLiveEnvironments(context)
    return loaded
  }
  return {
    part: (...asked) => loaded?.part(...asked) ?? load().then((environments) => environments.part(...asked)),
    invalidate: (): void => loaded?.invalidate(),
  }
}
