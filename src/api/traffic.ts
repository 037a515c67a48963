import { FILTERS, JournalEntry } from './journal.ts'
import { gives, NEXT, operation, PAGING, type Paths, takes } from './operation.ts'
import { COUNT, closedObject, listOf, NAME, named, namedObject, noted, orNull, TEXT, type TypeOf } from './schema.ts'

const TrafficPage = namedObject('Traffic', {
  requests: listOf(JournalEntry),
  next: NEXT,
  total: noted('About how many entries pass the filters. The count stops 500 batches past this page.', COUNT),
  dropped: noted('The requests of those results and that time which were not kept, because too many came.', COUNT),
})
export type TrafficPage = TypeOf<typeof TrafficPage>

export const DefaultRunChoice = named('DefaultRunChoice', closedObject({ run: noted('The id of a run.', NAME) }, {}))

const DefaultRun = namedObject(
  'DefaultRun',
  { run: noted('The id of the run that takes the traffic which names none.', orNull(TEXT)) },
  { ended: noted('The id of the run that was the default until it expired or was deleted.', TEXT) },
)
export type DefaultRun = TypeOf<typeof DefaultRun>

const THE_DEFAULT = gives('The default run', DefaultRun)

export const TRAFFIC_PATHS: Paths = {
  '/requests': {
    get: operation(
      'listTraffic',
      'Recent traffic outside runs, newest first. Hits may be late or missing',
      { 200: gives('A page', TrafficPage) },
      { parameters: [...FILTERS, ...PAGING] },
    ),
  },
  '/default-run': {
    get: operation('getDefaultRun', 'The run that takes the traffic which names none', { 200: THE_DEFAULT }),
    put: operation('putDefaultRun', 'Make a run the default', { 200: THE_DEFAULT }, takes(DefaultRunChoice)),
    delete: operation('deleteDefaultRun', 'Have no default run; the run itself stays', {
      204: { description: 'There is none' },
    }),
  },
}
