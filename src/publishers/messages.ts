import { createHash } from 'node:crypto';
import { idOf } from '../explain/actions.js';
import type { PublishedPlan } from '../explain/schema/published-plan.js';
import type { BookedPeriod } from '../horizon/booked-period.js';
import { OUTPUT_TOPICS, type OutputData, type OutputEvent, type OutputTopic, SOURCE } from './schemas.js';
import { hiringOf, reconfigurationOf } from './shop-plans.js';

/** A CloudEvent in structured mode, ready for a transport. Times below are milliseconds since 1970. */
export interface OutputMessage {
  topic: OutputTopic;
  value: string;
  headers: Record<string, string>;
}

/** The three messages of one version, which must be committed together. */
export function planMessages(plan: PublishedPlan, time: number): OutputMessage[] {
  const { plant, version } = plan;
  return [
    messageOf('plans', [plant, 'plan', version], plan, time),
    messageOf('plans.reconfiguration', [plant, 'reconfiguration', version], reconfigurationOf(plan), time),
    messageOf('plans.hiring', [plant, 'hiring', version], hiringOf(plan), time),
  ];
}

/** `plan` is the last one published before the period closed. */
export function historyMessage(
  booked: BookedPeriod,
  plan: Pick<PublishedPlan, 'actions'> | null | undefined,
  time: number,
): OutputMessage {
  const actions = plan?.actions.filter(({ period }) => period === booked.period) ?? [];
  return messageOf('history', [booked.plant, 'history', booked.period], { ...booked, actions }, time);
}

export function rejectedMessage(rejected: OutputData<'rejected'>): OutputMessage {
  // A rejection has no number of its own, and must get the same id when its journal is replayed.
  const digest = createHash('sha256').update(JSON.stringify(rejected)).digest('hex').slice(0, 32);
  return messageOf('rejected', ['rejected', digest], rejected, Date.parse(rejected.origin.receivedAt));
}

function messageOf<Topic extends OutputTopic>(
  topic: Topic,
  name: (string | number)[],
  data: OutputData<Topic>,
  time: number,
): OutputMessage {
  const event: OutputEvent<Topic> = {
    specversion: '1.0',
    id: idOf(name),
    source: SOURCE,
    type: OUTPUT_TOPICS[topic].type,
    subject: data.plant ?? undefined,
    time: new Date(time).toISOString(),
    datacontenttype: 'application/json',
    data,
  };
  return { topic, value: JSON.stringify(event), headers: { 'content-type': 'application/cloudevents+json' } };
}
