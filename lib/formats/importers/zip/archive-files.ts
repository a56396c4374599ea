import type { Unpack, ZipMember } from '../../input/zip';
import { checkUnpacked } from '../../limits';
import type { AttachedFile, AttachedFiles } from '../json/attached-files';

/** With its last `/`; empty at the top. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** Hands out an archive's members as attachments, and remembers which were asked for. */
export class ArchiveFiles {
  readonly #byFolder = new Map<string, ZipMember[]>();
  readonly #taken = new Set<ZipMember>();
  #unpacked = 0;

  constructor(
    members: ZipMember[],
    private readonly unpack: Unpack,
  ) {
    for (const member of members) {
      const folder = folderOf(member.path);
      if (!this.#byFolder.get(folder)?.push(member)) this.#byFolder.set(folder, [member]);
    }
  }

  /** Each folder is handed out once, or many items with one id would each get all of its files. */
  beside({ path }: ZipMember): AttachedFiles {
    return {
      inFolder: (name) => {
        const folder = `${folderOf(path)}${name}/`;
        const members = this.#byFolder.get(folder) ?? [];
        this.#byFolder.delete(folder);
        return members.map((member) => this.fileOf(member));
      },
    };
  }

  fileOf(member: ZipMember): AttachedFile {
    return {
      name: member.path.slice(folderOf(member.path).length),
      size: member.size,
      read: () => {
        this.#taken.add(member);
        // Many items may name one file, so every use counts.
        checkUnpacked((this.#unpacked += Math.max(member.size, member.packed.length)));
        return this.unpack(member);
      },
    };
  }

  isTaken(member: ZipMember): boolean {
    return this.#taken.has(member);
  }
}
