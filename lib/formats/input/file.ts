import type { ImportOptions } from '../types';
import { decodeText } from './decode';
import { parseJson, type ParsedJson } from './json';

/** The file being imported. Each reading of it is made once, when an importer first asks. */
export class ImportFile {
  #text: string | null | undefined;
  #json: ParsedJson | undefined;
  /** Set once text that is not Unicode has been read. */
  encoding: string | undefined;

  constructor(
    readonly bytes: Uint8Array,
    private readonly warn: (message: string) => void,
    readonly options: ImportOptions = {},
  ) {}

  /** Null for a binary file. */
  get text(): string | null {
    if (this.#text === undefined) {
      const onEncoding = (encoding: string) => (this.encoding = encoding);
      this.#text = decodeText(this.bytes, this.warn, { encoding: this.options.encoding, onEncoding });
    }
    return this.#text;
  }

  /** Undefined unless the file is valid JSON. */
  get json(): unknown {
    return this.#parsed().value;
  }

  /** Set when the file starts like JSON but is not valid. */
  get jsonFault(): string | undefined {
    return this.#parsed().fault;
  }

  #parsed(): ParsedJson {
    return (this.#json ??= parseJson(this.text ?? ''));
  }
}
