// Sends each pact's result to the broker, and tells what became of it.
import { version as ownVersion } from '../../../package.json'
import { messageOf } from '../../base/log.ts'
import type { Broker } from '../../broker/client/hal.ts'
import { publishResult } from '../../broker/client/publish-results.ts'
import type { Finding } from '../check-files.ts'
import type { Outcome } from '../outcome.ts'
import { resultOf } from './result.ts'
import type { Against, BrokerSubject } from './subjects.ts'

export interface Publisher {
  readonly broker: Broker
  readonly buildUrl: string | undefined
  /** Takes a line for each result that the broker has accepted. */
  tell(line: string): void
}

/** An error of the run, so that the reports and the exit code show it alike. */
export const notPublished = (file: string, reason: string): Outcome => ({
  file,
  description: 'the result was not published',
  seconds: 0,
  result: 'error',
  reason,
})

async function publish(
  { broker, buildUrl, tell }: Publisher,
  { name, pact }: BrokerSubject,
  { version, method }: Against,
  findings: readonly Finding[],
): Promise<Outcome | undefined> {
  const result = resultOf(pact.document, findings, method)
  if ('withheldBecause' in result) {
    const withheld = { ...notPublished(name, result.withheldBecause), ...(pact.pending && { pending: true as const }) }
    // A pact that this run has not touched, such as one of messages alone, is left to another.
    return findings.every(({ outcome }) => outcome.result === 'skipped') ? { ...withheld, result: 'skipped' } : withheld
  }
  const { counts } = await publishResult(broker, pact, {
    ...result,
    providerApplicationVersion: version,
    ...(buildUrl !== undefined && { buildUrl }),
    verifiedBy: { implementation: 'pacthost', version: ownVersion },
    ...(method === 'comparison' && { verificationMethod: method }),
  })
  const overruled = counts === false ? '; a failed replay of that version still counts in its place' : ''
  tell(
    `Published a ${result.success ? 'success' : 'failure'} for ${pact.consumer} and ${pact.provider} ${version}${overruled}`,
  )
  return undefined
}

/** Gives an outcome for each result that was withheld or refused. One refusal does not keep back the other results. */
export async function publishResults(
  publisher: Publisher,
  subjects: readonly BrokerSubject[],
  findings: readonly Finding[],
): Promise<Outcome[]> {
  const errors: Outcome[] = []
  for (const subject of subjects) {
    if (!subject.against) continue
    const own = findings.filter((finding) => finding.subject === subject)
    const error = await publish(publisher, subject, subject.against, own).catch((cause: unknown) =>
      notPublished(subject.name, messageOf(cause)),
    )
    if (error) errors.push(error)
  }
  return errors
}
