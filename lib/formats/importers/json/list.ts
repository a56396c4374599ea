import type { Importer } from '../../importer';
import { bitwardenJson } from './bitwarden-json';

export const JSON_IMPORTERS: Importer[] = [bitwardenJson];
