import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { reasonOf } from '../transport.js';
import { type Address, type Broker, createBroker } from './kafkajs.js';
import type { KafkaConnection } from './options.js';

const CONNECT_TIMEOUT_MS = 5000;
const REQUEST_TIMEOUT_MS = 15_000;

/** One socket to one broker. It is never reopened: once it is lost, its owner makes another. */
export class Connection {
  lost: Error | undefined;
  readonly ready: Promise<void>;
  private readonly broker: Broker;
  private readonly callers = new Set<(error: Error) => void>();
  private socket: Socket | undefined;

  constructor(
    private readonly address: Address,
    { tls, sasl }: KafkaConnection,
  ) {
    this.broker = createBroker(address, sasl, CONNECT_TIMEOUT_MS, (onConnect) => {
      if (this.socket || this.lost) throw new Error('The connection is closed');
      const servername = isIP(address.host) ? undefined : address.host;
      const socket = tls
        ? connectTls({ ...address, servername, ...tls }, onConnect)
        : connect(address, onConnect);
      const closed = (): void => this.close(this.closedByBroker(tls !== undefined, sasl !== undefined));
      socket.setNoDelay(true).setKeepAlive(true, 60_000);
      socket.once('error', (error: NodeJS.ErrnoException) => this.close(error.message || `${error.code}`));
      socket.once('end', closed).once('close', closed);
      return (this.socket = socket);
    });
    this.ready = this.call((broker) => broker.connect(), 2 * CONNECT_TIMEOUT_MS).catch((error: unknown) => {
      this.close(reasonOf(error));
      throw this.lost!;
    });
  }

  call<T>(request: (broker: Broker) => Promise<T>, timeoutMs = REQUEST_TIMEOUT_MS): Promise<T> {
    if (this.lost) return Promise.reject(this.lost);
    return new Promise<T>((resolve, reject) => {
      const timer = setTimeout(() => this.close(`no answer within ${timeoutMs / 1000} s`), timeoutMs);
      const forget = (): void => {
        clearTimeout(timer);
        this.callers.delete(fail);
      };
      const fail = (error: Error): void => {
        forget();
        reject(error);
      };
      this.callers.add(fail);
      request(this.broker).then(resolve, fail).finally(forget);
    });
  }

  close(reason = 'closed'): void {
    if (this.lost) return;
    const lost = (this.lost = new Error(`Kafka at ${this.address.host}:${this.address.port}: ${reason}`));
    for (const fail of this.callers) fail(lost);
    // With an error, so that kafkajs drops its requests and timers too.
    this.socket?.destroy(lost);
  }

  private closedByBroker(tls: boolean, sasl: boolean): string {
    const hint = tls && sasl ? '' : `; it may expect ${tls ? 'SASL' : sasl ? 'TLS' : 'TLS or SASL'}`;
    const isNew = (this.socket?.bytesRead ?? 0) < 1000;
    return `the broker closed the connection${isNew ? hint : ''}`;
  }
}
