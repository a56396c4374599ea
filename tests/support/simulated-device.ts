import { openSession } from '@/lib/client/account/session';
import { signIn } from '@/lib/client/account/sign-in';
import { MemoryStore } from '@/lib/client/store/memory-store';
import { StrongroomError } from '@/lib/protocol/errors';
import { newDevice, PASSWORD } from './accounts';
import { startProxy } from './proxy';

/**
 * One run of a program on a disk that outlives it. After `crashIn` more values are written or removed, it stops in
 * the middle of that write and touches the disk no more. Its locks die with it.
 */
class Process extends MemoryStore {
  crashIn = Infinity;
  crashed = false;

  constructor(private readonly disk: MemoryStore) {
    super();
  }

  get = (name) => this.#alive().get(name);
  list = (prefix) => this.#alive().list(prefix);
  put = (entries) => this.#each(entries, (entry) => this.disk.put([entry]));
  remove = (names) => this.#each(names, (name) => this.disk.remove([name]));

  #alive() {
    if (this.crashed) throw new StrongroomError('storage', 'The process has crashed.');
    return this.disk;
  }

  async #each(steps, take) {
    for (const step of steps) {
      if (this.crashIn-- <= 0) this.crashed = true;
      this.#alive();
      await take(step);
    }
  }
}

/** A device with a network that loses and repeats messages, and a process that can crash. */
export async function simulatedDevice(server, email, random) {
  const proxy = await startProxy(server);
  const disk = new MemoryStore();
  let process = new Process(disk);
  const device = {
    session: await signIn(newDevice(proxy.url, process), email, PASSWORD),
    online: true,
    reliable: false,
    faults: { lostRequests: 0, lostAnswers: 0, repeats: 0, crashes: 0 },
    get crashed() {
      return process.crashed;
    },
    crashSoon: () => void (process.crashIn = Math.floor(random() * 8)),
    async restart() {
      device.faults.crashes++;
      process.crashed = true;
      device.session.close();
      process = new Process(disk);
      device.session = await openSession(newDevice(proxy.url, process), email, device.session.secret);
    },
    close: proxy.close,
  };

  /** Writes that the network delivers again much later. */
  const stragglers = [];
  proxy.meddle = async (exchange, pass) => {
    if (!device.online) return null;
    if (device.reliable) return pass();
    const [roll, writes] = [random(), exchange.method === 'POST' && exchange.path.startsWith('/api/vaults')];
    if (roll < 0.04) return void device.faults.lostRequests++;
    if (stragglers.length > 0 && roll > 0.8) await pass(stragglers.shift());
    const answer = await pass();
    if (roll < (writes ? 0.2 : 0.08)) return void device.faults.lostAnswers++;
    if (!writes || roll > 0.45) return answer;
    device.faults.repeats++;
    stragglers.push(exchange);
    return pass();
  };
  return device;
}
