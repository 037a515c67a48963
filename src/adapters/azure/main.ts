import { register } from './index.ts'

export const handler = register()
