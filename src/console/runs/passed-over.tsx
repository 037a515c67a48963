import { Fragment, type VNode } from 'preact'
import type { Report } from '../../api/journal.ts'
import { environmentOf } from '../../catalog/environment-key.ts'
import { branchOf } from '../../storage/branch.ts'
import { Differences } from '../http/comparison.tsx'
import { href } from '../route.ts'
import { Section } from '../ui/layout.tsx'
import { Notice } from '../ui/notice.tsx'
import { figureOf } from '../words.ts'

export function PassedOver({ passedOver }: Pick<Report, 'passedOver'>): VNode | null {
  if (!passedOver?.length) return null
  return (
    <Section title="Passed over">
      {passedOver.map(({ id, description, file = '', requests, mismatches, fromDocument }) => (
        <Fragment key={id}>
          <Notice tone="warn">
            <a href={href(['contracts', id], { branch: branchOf(file), environment: environmentOf(file) })}>
              {description ?? id}
            </a>{' '}
            is in a chosen state, but {figureOf(requests, 'request')} matched another interaction instead.
          </Notice>
          {mismatches && <Differences mismatches={mismatches} fromDocument={fromDocument} />}
        </Fragment>
      ))}
    </Section>
  )
}
