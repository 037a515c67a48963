import type { Check, Checks, Ledger } from '../../api/ledger.ts'
import { byName } from '../words.ts'
import { admin, type Query, queryText } from './admin.ts'

async function allPages<Page extends { readonly next: string | null }>(path: string, query: Query): Promise<Page[]> {
  const pages: Page[] = []
  let cursor: string | undefined
  do {
    const page = await admin<Page>('GET', path + queryText({ ...query, cursor }))
    pages.push(page)
    cursor = page.next ?? undefined
  } while (cursor)
  return pages
}

/** With every application, by name. */
export async function loadLedger(): Promise<Ledger> {
  const pages = await allPages<Ledger>('/ledger', {})
  const applications = pages.flatMap((page) => page.applications).sort((a, b) => byName(a.name, b.name))
  return { environments: pages[0]?.environments ?? [], applications, next: null }
}

export const loadEnvironments = async (): Promise<string[]> =>
  (await admin<Ledger>('GET', '/ledger?limit=1')).environments.map(({ name }) => name)

export const loadChecks = async (branch: string): Promise<Check[]> =>
  (await allPages<Checks>('/ledger/checks', { branch })).flatMap(({ checks }) => checks)
