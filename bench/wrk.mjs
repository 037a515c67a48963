import { execFile } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { promisify } from 'node:util'

/** Writes a wrk script that sends `requests` in turn. */
export function writeScript(file, requests) {
  const table = (headers = {}) =>
    Object.entries(headers).map(([name, value]) => `[${JSON.stringify(name)}]=${JSON.stringify(value)}`)
  const lines = requests.map(
    ({ method, path, headers, body }) =>
      `add("${method}","${path}",{${table(headers)}},${body ? JSON.stringify(body) : 'nil'})`,
  )
  const script = `local all, at = {}, 0
local function add(...) all[#all + 1] = wrk.format(...) end
function init()
${lines.join('\n')}
end
function request() at = at % #all + 1; return all[at] end
`
  writeFileSync(file, script)
  return file
}

/** Requests a second, from the second core. Throws unless every answer succeeded, or with `misses` none did. */
export async function wrk(port, script, seconds, misses = false) {
  const flags = ['-t1', '-c32', `-d${seconds}s`, '--timeout', '60s', '-s', script]
  const { stdout } = await promisify(execFile)('taskset', ['-c', '1', 'wrk', ...flags, `http://127.0.0.1:${port}`])
  const numberIn = (pattern) => Number(pattern.exec(stdout)?.[1] ?? 0)
  const [total, failed] = [numberIn(/(\d+) requests in/), numberIn(/Non-2xx or 3xx responses: (\d+)/)]
  if (failed !== (misses ? total : 0) || stdout.includes('Socket errors'))
    throw new Error(`Wrong answers under load:\n${stdout}`)
  return numberIn(/Requests\/sec:\s+([\d.]+)/)
}
