export default {
  fullyParallel: true,
  expect: { timeout: 15_000 },
  // CHROMIUM names an installed browser; without it, run `npx playwright install chromium` once.
  use: { launchOptions: { executablePath: process.env.CHROMIUM } },
}
