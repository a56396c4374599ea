import type { Importer } from '../../importer';

export const XML_IMPORTERS: Importer[] = [];
