import { Worker } from 'node:worker_threads';
import type { Assignment, Finding, Task, Report } from './protocol.js';

/** How long a thread may ignore a request to stop before it counts as hung. */
const STOP_PATIENCE_MS = 2000;

const sharedFlag = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

export interface TaskListener {
  onFinding(finding: Finding): void;
  onEnd(error?: Error): void;
}

/** A worker thread that runs one task at a time, and is replaced when it crashes or hangs. */
export class SolverThread {
  private worker?: Worker;
  private running?: {
    listener: TaskListener;
    stop: Int32Array;
    alone: Int32Array;
    patience?: NodeJS.Timeout;
  };

  constructor(private readonly script: string) {}

  get idle(): boolean {
    return this.running === undefined;
  }

  get stopping(): boolean {
    return this.running?.patience !== undefined;
  }

  run(task: Task, listener: TaskListener): void {
    const [stop, alone] = [sharedFlag(), sharedFlag()];
    const worker = (this.worker ??= this.spawn());
    this.running = { listener, stop, alone };
    worker.ref();
    worker.postMessage({ ...task, stop, alone } satisfies Assignment);
  }

  leaveAlone(): void {
    if (this.running) Atomics.store(this.running.alone, 0, 1);
  }

  /** Asks the task to report its best plan and end. */
  stop(): void {
    if (!this.running || this.stopping) return;
    Atomics.store(this.running.stop, 0, 1);
    this.running.patience = setTimeout(
      () => void this.discard(new Error('a solver thread hung')),
      STOP_PATIENCE_MS,
    ).unref();
  }

  async discard(reason: Error): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    this.end(reason);
    await worker?.terminate();
  }

  private spawn(): Worker {
    // The host's flags, such as --input-type, may not be valid for a thread that runs a file.
    const worker = new Worker(this.script, { execArgv: [] });
    const fail = (error: Error): void => void (this.worker === worker && this.discard(error));
    worker.on('error', fail);
    worker.on('exit', (code) => fail(new Error(`a solver thread exited with code ${code}`)));
    worker.on('message', (report: Report) => {
      if (this.worker !== worker) return;
      if (report.type === 'done') this.end();
      else this.running?.listener.onFinding(report);
    });
    return worker;
  }

  private end(error?: Error): void {
    const { running } = this;
    this.running = undefined;
    this.worker?.unref();
    clearTimeout(running?.patience);
    running?.listener.onEnd(error);
  }
}
