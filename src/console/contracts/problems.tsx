import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Remark } from '../../api/common.ts'
import type { PactFile } from '../../api/pacts.ts'
import { Section } from '../ui/layout.tsx'
import { figure } from '../words.ts'

const CONSEQUENCES = {
  broken: 'The file is not served.',
  'last-good': 'Its last good version is served.',
  served: 'The rest of the file is served.',
}

/** Errors first. */
export function Problems({ files }: { readonly files: readonly PactFile[] }): VNode | null {
  const [room, setRoom] = useState(4)
  const problems = [
    ...files.flatMap((file) => file.errors.map((remark) => ({ file, remark, isError: true }))),
    ...files.flatMap((file) => file.warnings.map((remark) => ({ file, remark, isError: false }))),
  ]
  if (!problems.length) return null
  const more = problems.length > room && (
    <button type="button" class="link" onClick={(): void => setRoom(room * 25)}>
      Show more of the {figure(problems.length)}
    </button>
  )
  return (
    <Section title="Problems" aside={more}>
      <ul class="problems">
        {problems.slice(0, room).map(({ file, remark, isError }) => (
          <li key={`${file.key} ${remark.place} ${remark.message}`} class={`notice ${isError ? 'bad' : 'warn'}`}>
            <strong>
              {isError ? 'Error' : 'Warning'} in {file.key}
            </strong>
            {isError && <span class="hint"> {CONSEQUENCES[file.status]}</span>}
            <RemarkText {...remark} />
          </li>
        ))}
      </ul>
    </Section>
  )
}

export function RemarkText({ place, message }: Remark): VNode {
  return (
    <p>
      {place && <code>{place}: </code>}
      {message}
    </p>
  )
}
