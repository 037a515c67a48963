// The filters of a list of requests. They live in the link, under the names that the admin routes give them.
import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { Query } from '../api/admin.ts'
import { amend } from '../route.ts'
import { Search } from '../ui/fields.tsx'

const RESULTS = { All: '', Hits: 'hit', Misses: 'miss', Errors: 'error' }
const AGES = {
  'Any time': '',
  'Last 5 minutes': '5m',
  'Last 15 minutes': '15m',
  'Last hour': '1h',
  'Last 6 hours': '6h',
}
/** A search reads entries from the store, so it waits for a pause in the typing. */
const TYPING_MILLISECONDS = 300

export const filterIn = ({ result, since, text }: Query): Query => ({ result, since, text })

export function Filters({ query: { result = '', text = '' } }: { readonly query: Query }): VNode {
  const [typed, setTyped] = useState(text)
  useEffect(() => setTyped(text), [text])
  useEffect(() => {
    const timer = typed === text ? undefined : setTimeout(() => amend({ text: typed }), TYPING_MILLISECONDS)
    return (): void => clearTimeout(timer)
  }, [typed])
  return (
    <>
      <Search label="Search requests" shortcut value={typed} onChange={setTyped} />
      <div class="segments">
        {Object.entries(RESULTS).map(([name, value]) => (
          <button
            key={name}
            type="button"
            aria-pressed={value === result}
            onClick={(): void => amend({ result: value })}
          >
            {name}
          </button>
        ))}
      </div>
    </>
  )
}

export function AgeFilter({ query: { since = '' } }: { readonly query: Query }): VNode {
  const ages = Object.values(AGES).includes(since) ? AGES : { ...AGES, [`Since ${since}`]: since }
  return (
    <select
      class="age"
      aria-label="Time"
      value={since}
      onChange={({ currentTarget }): void => amend({ since: currentTarget.value })}
    >
      {Object.entries(ages).map(([name, value]) => (
        <option key={value} value={value}>
          {name}
        </option>
      ))}
    </select>
  )
}
