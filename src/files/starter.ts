import { parseYaml } from './documents/yaml.js';
import { PLANT_FORMATS, savePlant } from './save-plant.js';
import type { Container } from './source.js';
import { formatFor, writeWhole } from './write-files.js';

const STARTER = `# A plant for dcrs. Check it with "dcrs validate", and plan it with "dcrs solve".
#
# Periods count from 1. Ids are any text. Costs are in one currency of your choice.
# A rate is a number, or a list by period whose last value holds beyond its end.
# A quantity is a number for every period, or a list by period that is 0 beyond its end.
formatVersion: 1
id: gearbox-works

horizon:
  window: 4 # periods in each plan
  frozen: 1 # periods whose layout, head counts and purchases a close commits
  changeCost: 50 # steers against each machine or worker changed from the last plan

# With a calendar, the clock closes periods. Without one, only period.closed events do.
# calendar:
#   start: 2027-01-04 # local date or date-time at which period 1 starts
#   period: P1W # P1W is a week, P1M a month, PT8H a shift
#   timeZone: Europe/London

cells:
  - id: north
    minMachines: 1
    maxMachines: 4
    minWorkers: 1
    machines: { washer: 1, lathe: 1 } # what stands there now
    workers: { fitter: 1, turner: 1 }
  - id: south
    maxMachines: 3

machines:
  - id: washer
    owned: 1 # in cells or idle
    hours: 40 # rate: what one machine gives in a period
    purchaseCost: 3000
    installCost: 300
    removeCost: 100 # a move pays for a removal and an installation
  - id: lathe
    owned: 1
    hours: 40
    purchaseCost: 6000
    installCost: 500
    removeCost: 150
    leadTime: 1 # periods from order to first use

workers:
  - id: fitter
    available: 3 # rate: the most that can be employed
    hours: 38 # rate: what one worker gives in a period
    salary: 700 # rate
    hireCost: 400 # rate
    fireCost: 600 # rate
  - id: turner
    available: 2
    hours: 38
    salary: [850, 850, 880]
    hireCost: 600
    fireCost: 800
    leadTime: 1 # periods from hiring to first work

parts:
  - id: shaft
    demand: [120, 160, 260, 280] # quantity
    productionCost: 12 # for one unit
    holdingCost: 2 # rate: for a unit in stock at a period's end
    intercellCost: 3 # for a unit and each further cell that it visits
    recoveryRate: 0.8 # the usable share of what is disassembled
    stock: 20
    operations: # machine: { each worker type that can do the work: hours for one unit }
      washer: { fitter: 0.05, turner: 0.06 }
      lathe: { turner: 0.2 }
  - id: housing
    demand: [80, 80, 100, 100]
    productionCost: 20
    holdingCost: 3
    intercellCost: 5
    recoveryRate: 0.9
    shortageCost: 150 # rate: for a unit of backlog. Without it, demand must be met
    operations:
      washer: { fitter: 0.15 }

# Returned products, from which the parts are recovered.
products:
  - id: gearbox
    parts: { shaft: 3, housing: 1 } # contained in one
    acquisitionCost: 45 # rate: for one unit bought in
    setupCost: 200 # rate: for a period with any disassembly
    disassemblyCost: 15 # rate: for one unit
    holdingCost: 4 # rate
    stock: 10
    arrivals: [30, 30, 40, 40] # quantity: returns that come without being ordered
    maxAcquire: 150 # rate. Without it, there is no limit
`;

/** Writes a small plant that explains itself, in every format but JSON, which has no comments. */
export async function saveStarter(path: string): Promise<void> {
  if ((await formatFor(path, PLANT_FORMATS)) === 'yaml') return writeWhole(path, STARTER);
  return savePlant(path, parseYaml(path, STARTER).value as Container, { commented: true });
}
