import { main } from '../common/script.ts'
import { aws } from './steps.ts'

await main(aws)
