// Choosing is synchronous, whereas most formats are read asynchronously. So work that meets a file which is not open
// stops, and starts again once it is.
import type { ActualRequest } from '../contract/exchange.ts'
import { NotOpen, type ServedFile } from './served-file.ts'
import type { View } from './view.ts'

/** After this many stops, starting again for each file would cost more than opening all that the path leads to. */
const MOST_STOPS = 8

export async function openAll(files: Iterable<ServedFile>): Promise<void> {
  for (const file of files) if (!file.isOpen) await file.open()
}

/** Runs `work`, which answers `request` from `view` and must change nothing before it has all its files. */
export function whenOpen<Result>(
  view: View,
  request: ActualRequest,
  work: () => Result | Promise<Result>,
  stops = 0,
): Result | Promise<Result> {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof NotOpen)) throw error
    const files = stops === MOST_STOPS ? [...error.files, ...filesAtPath(view, request)] : error.files
    return openAll(files).then(() => whenOpen(view, request, work, stops + 1))
  }
}

function filesAtPath({ indexes }: View, request: ActualRequest): ServedFile[] {
  const entries = indexes.flatMap((index) => [index.byExample(request), ...index.byPattern(request)].flat())
  return entries.map(({ file }) => file)
}
