const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" fill="#3457d5"><path d="M1 1h6v6H1zM9 1h6v6H9zM1 9h6v6H1z"/><circle cx="12" cy="12" r="3" fill="#0d8f80"/></svg>',
)}`;

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** A content security policy that allows the given sources and nothing else, not even HTML from strings. */
export const policyOf = (sources: string[]): string =>
  [
    "default-src 'none'",
    ...sources,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');

/** The document around the app. `title` is text; `head` and `scripts` are HTML. */
export function shell({ title, head, scripts }: { title: string; head: string; scripts: string }): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="${ICON}">
${head}
</head>
<body>
<noscript>This page needs JavaScript to draw the plan.</noscript>
<div id="app"></div>
${scripts}
</body>
</html>
`;
}
