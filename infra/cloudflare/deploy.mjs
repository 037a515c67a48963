import { main } from '../common/script.ts'
import { cloudflare } from './steps.ts'

await main(cloudflare)
