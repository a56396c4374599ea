/**
 * npm passes a signal to the shell that runs a script, and the shell ends without passing it on. This stops the
 * server when that happens, so that it doesn't outlive `npm start`.
 */
export function followParent() {
  if (!process.env.npm_lifecycle_event) return;
  const parent = process.ppid;
  const timer = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(timer);
    process.kill(process.pid, 'SIGTERM');
  }, 100).unref();
}
