import { execFileSync } from 'node:child_process';

/** Does `work`, and gives by how many MB the resident memory of the processes whose command matches rose at most. */
export async function withPeakMemory<T>(command: RegExp, work: () => Promise<T>): Promise<{ result: T; rise: number }> {
  const resident = (): number =>
    execFileSync('ps', ['-A', '-ww', '-o', 'rss=,args='], { encoding: 'utf8' })
      .split('\n')
      .filter((line) => command.test(line))
      .reduce((sum, line) => sum + parseInt(line) / 1024, 0);
  const before = resident();
  let peak = before;
  const sampling = setInterval(() => (peak = Math.max(peak, resident())), 500);
  const result = await work().finally(() => clearInterval(sampling));
  return { result, rise: Math.max(peak, resident()) - before };
}
