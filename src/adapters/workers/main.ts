import { createHandler } from './index.ts'

export default createHandler()
