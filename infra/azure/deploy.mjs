import { main } from '../common/script.ts'
import { azure } from './steps.ts'

await main(azure)
