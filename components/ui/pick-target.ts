/** From this size a file goes straight to disk, in a browser that can. */
const STREAM_FROM_BYTES = 16 * 1024 * 1024;

interface SavePicker {
  showSaveFilePicker?(options: { suggestedName: string }): Promise<FileSystemFileHandle>;
}

/** Null means an ordinary download, also where the browser refuses to show its picker. */
export async function pickTarget(name: string, size: number): Promise<FileSystemFileHandle | null | 'cancelled'> {
  if (size < STREAM_FROM_BYTES) return null;
  try {
    return (await (window as SavePicker).showSaveFilePicker?.({ suggestedName: name })) ?? null;
  } catch (error) {
    return (error as Error).name === 'AbortError' ? 'cancelled' : null;
  }
}
