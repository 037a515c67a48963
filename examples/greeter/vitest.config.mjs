// One test waits two seconds for the application to give up.
export default { test: { testTimeout: 30_000 } }
