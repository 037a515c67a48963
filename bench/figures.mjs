export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** Takes turns between the subjects, so that a slow spell of the machine falls on all of them. */
export async function mediansOf(rounds, subjects) {
  const results = subjects.map(() => [])
  for (let round = 0; round < rounds; round++) {
    for (const [at, subject] of subjects.entries()) results[at].push(await subject())
  }
  return results.map(median)
}

export const whole = (value) => Math.round(value).toLocaleString('en')

export const ratio = (a, b) => (a / b).toFixed(2)

/** Prints rows, which are objects with the same keys, as a Markdown table. */
export function printTable(title, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`
  const heads = Object.keys(rows[0])
  console.log(
    [
      `\n${title}\n`,
      line(heads),
      `|${'--:|'.repeat(heads.length)}`,
      ...rows.map((row) => line(Object.values(row))),
    ].join('\n'),
  )
}
