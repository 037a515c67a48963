import type { Settings } from '../settings/table.ts'
import type { Services } from './services.ts'

/** Makes something once for each instance, on first use. Routes may copy the services, so the settings tell which. */
export function perInstance<Value>(make: (services: Services) => Value): (services: Services) => Value {
  const made = new WeakMap<Settings, Value>()
  return (services) => {
    if (!made.has(services.settings)) made.set(services.settings, make(services))
    return made.get(services.settings) as Value
  }
}
