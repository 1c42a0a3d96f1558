import { createHash } from 'node:crypto';
import { type Context, Hono } from 'hono';
import type { PlantsView } from '../daemon/view.js';
import { type Asset, readAsset } from '../page/assets.js';
import { LIVE_PAGE, LIVE_POLICY } from '../page/live-page.js';
import { plantView } from '../page/plant-view.js';
import { rejectionViews } from '../page/rejection-view.js';
import type { LivePlantView, Overview } from '../page/view.js';

const ASSET_TYPES: Record<Asset, string> = {
  'app.js': 'text/javascript; charset=utf-8',
  'app.css': 'text/css; charset=utf-8',
};

/** The page and the data behind it. The data's shape belongs to the page and is no public interface. */
export function pageRoutes(view: PlantsView): Hono {
  const app = new Hono();

  app.get('/', (context) => context.html(LIVE_PAGE, 200, { 'content-security-policy': LIVE_POLICY }));

  for (const [name, type] of Object.entries(ASSET_TYPES) as [Asset, string][]) {
    let text: string | undefined;
    app.get(`/page/${name}`, (context) => {
      text ??= readAsset(name);
      context.header('cache-control', 'no-cache');
      return unchanged(context, text) ?? context.body(text, 200, { 'content-type': type });
    });
  }

  app.get('/page/data/plants', async (context) => {
    const plants = (await view.plants()).map(({ id, health, message, plan }) => ({
      id,
      health,
      message,
      plan,
    }));
    const overview: Overview = { plants, rejections: rejectionViews(view.strayRejections()) };
    context.header('cache-control', 'no-store');
    return unchanged(context, JSON.stringify(overview)) ?? context.json(overview);
  });

  // The id is a query parameter because a browser would rewrite an id such as ".." in a path.
  app.get('/page/data/plant', async (context) => {
    const id = context.req.query('id') ?? '';
    context.header('cache-control', 'no-store');
    const summary = await view.summary(id);
    const reply = summary && unchanged(context, JSON.stringify([summary.revision, summary.plan?.time]));
    if (reply) return reply;
    const detail = await view.detail(id);
    if (!summary || !detail)
      return context.json({ code: 'unknown_plant', reason: `there is no plant "${id}"` }, 404);
    const { state, plan, versions, rejections } = detail;
    const live: LivePlantView = {
      ...plantView(state, plan, versions),
      health: summary.health,
      message: summary.message,
      rejections: rejectionViews(rejections),
    };
    return context.json(live);
  });

  return app;
}

/** Tags the reply with a digest of `revision`, and answers 304 if the browser has that already. */
function unchanged(context: Context, revision: string): Response | undefined {
  const tag = `"${createHash('sha256').update(revision).digest('base64url')}"`;
  context.header('etag', tag);
  // A proxy that compresses puts W/ before the tag.
  return context.req.header('if-none-match')?.includes(tag) ? context.body(null, 304) : undefined;
}
