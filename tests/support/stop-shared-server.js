export default async function stopSharedServer() {
  await Reflect.get(globalThis, 'sharedServer')?.stop();
}
