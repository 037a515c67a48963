import { createHandler } from './index.ts'

export const handler = createHandler()
