// The console: a page at /__admin/ that uses the admin routes alone.
import { render } from 'preact'
import { App } from './app.tsx'

render(<App />, document.body)
