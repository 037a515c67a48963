import type { Runs } from '../../api/runs.ts'
import { admin, queryText } from './admin.ts'

export const runPath = (id: string): string => `/runs/${encodeURIComponent(id)}`

export const loadRuns = (cursor?: string): Promise<Runs> => admin('GET', `/runs${queryText({ cursor, limit: '200' })}`)
