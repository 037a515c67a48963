/**
 * Kept here and nowhere else, so they last until the tab is reloaded.
 * A mocked page has this same origin, and could read any cookie or storage.
 */
export const secrets = { adminToken: '', accessKey: '' }
