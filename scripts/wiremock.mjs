// WireMock is 20 MB and needs Java, so it is installed only for what compares against it. Run this file to install it.
import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

export const WIREMOCK_VERSION = '3.13.2'
const FOLDER = fileURLToPath(new URL('../node_modules/.cache/peers', import.meta.url))
export const WIREMOCK_JAR = `${FOLDER}/node_modules/wiremock/build/wiremock-standalone-${WIREMOCK_VERSION}.jar`

export function installWireMock() {
  if (existsSync(WIREMOCK_JAR)) return
  const flags = ['--prefix', FOLDER, '--no-save', '--ignore-scripts', '--prefer-offline', '--fetch-timeout=60000']
  execFileSync('npm', ['install', ...flags, `wiremock@${WIREMOCK_VERSION}`], { stdio: 'inherit' })
}

if (process.argv[1] === fileURLToPath(import.meta.url)) installWireMock()
