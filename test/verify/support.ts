import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { folderOf, pacthost } from '../support/cli.ts'
import { pact } from '../support/pacts.ts'

/** Runs `verify` on files, or on one pact with these interactions, and reads its reports. */
export async function verify(files, url, ...words) {
  const folder = folderOf(Array.isArray(files) ? { 'p.json': pact(files) } : files)
  const [json, xml] = ['json', 'xml'].map((name) => join(folderOf(), 'reports', name))
  const ran = await pacthost(['verify', folder, '--provider-url', url, '--json', json, '--junit', xml, ...words])
  if (ran.code === 2) return ran
  const report = JSON.parse(readFileSync(json, 'utf8'))
  return { ...ran, folder, report, xml: readFileSync(xml, 'utf8'), results: report.results.map(({ result }) => result) }
}
