import { policyOf, shell } from './shell.js';

/** The daemon's page. It holds no plant data, and its addresses are relative so that it works under a prefix. */
export const LIVE_PAGE = shell({
  title: 'dcrs-planner',
  head: '<link rel="stylesheet" href="page/app.css">',
  scripts: '<script src="page/app.js"></script>',
});

export const LIVE_POLICY = policyOf([
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  "frame-ancestors 'none'",
]);
