// Plans a plant with the library, closes a period and plans again.
//   npx tsx examples/rolling-plan.ts config/plants/paper.json
import { applyEvent, audit, initialState, loadPlant, type Plan, type PlantState, replan } from 'dcrs-planner';

function show({ plan, state }: { plan: Plan; state: PlantState }): void {
  const { violations, cost } = audit(state, plan);
  console.log(
    `version ${plan.version} from period ${state.period}: cost ${cost.total}, ${violations.length} violations`,
  );
  for (const action of plan.actions) console.log(`  period ${action.period}: ${action.message}`);
}

const plant = await loadPlant(process.argv[2]);
const first = await replan(initialState(plant), { timeLimit: 1 });
show(first);

const close = { id: 'close-1', type: 'dcrs.period.closed', subject: plant.id, data: { period: 1 } };
const closed = applyEvent(first.state, close);
if (closed.outcome === 'rejected') throw new Error(closed.rejection.reason);
show(await replan(closed.state, { timeLimit: 1, previous: first.plan }));
